/** One line on a terminal's standard error, for a conversion that takes a while. */
import { isTerminal, STDERR, writeError } from './terminal.js';

const [FIRST_DELAY_MS, INTERVAL_MS] = [500, 100];
const CLEAR_LINE = '\r\x1b[K';

let isShown = false;

/** Call it before anything else goes to the terminal. */
export function clearProgress(): void {
  if (isShown) writeError(CLEAR_LINE);
  isShown = false;
}

function megabytes(size: number): string {
  return (size / 1e6).toFixed(size < 1e7 ? 1 : 0);
}

/** Returns what to tell how many bytes have been read. */
export function startProgress(total: number | undefined): (done: number) => void {
  let due = isTerminal(STDERR) && process.env.TERM !== 'dumb' ? Date.now() + FIRST_DELAY_MS : Infinity;
  return (done) => {
    if (due === Infinity || Date.now() < due) return;
    due = Date.now() + INTERVAL_MS;
    const share = total === undefined ? '' : ` of ${megabytes(total)} MB (${Math.floor((100 * done) / total)}%)`;
    writeError(`${CLEAR_LINE}read ${megabytes(done)}${share || ' MB'}`);
    isShown = true;
  };
}
