/** `--format html`: one page that needs nothing else. Its script and style are in page/. */
import { script, scriptHash, style, styleHash } from '../../generated/page.js';
import type { ByteSink } from '../../support/byte-buffer.js';
import type { Warning } from '../../support/errors.js';
import { plural, printable } from '../../support/words.js';
import { blockView } from '../bytes/blocks.js';
import type { View } from '../view.js';
import { PageBuilder } from './page-builder.js';
import type { PageData } from './page-data.js';

export interface PageOptions {
  /** The name of the file. */
  readonly title?: string;
  /** Those of the reading, which the page repeats for whoever it is sent to. The list is read once the input has ended. */
  readonly warnings?: readonly Warning[];
}

/** The browser loads nothing, and runs nothing but the script as it was built. */
const POLICY = `default-src 'none'; img-src data:; script-src 'sha256-${scriptHash}'; style-src 'sha256-${styleHash}'`;

function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function page({ title = 'structdump', warnings = [] }: PageOptions, summary: string, data: PageData): string {
  const notes = warnings.map(({ message, help }) => `<p><b>${escaped(message)}.</b> ${escaped(help ?? '')}</p>`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(title)}</title>
<style>${style}</style>
</head>
<body>
<header>
<h1>${escaped(title)}</h1>
<span id="summary">${escaped(summary)}</span>
<span id="hits" role="status"></span>
<input id="search" type="search" aria-label="Search" placeholder="Name, value or 0x offset" spellcheck="false" autocomplete="off">
<button id="theme" type="button" title="Switch between light and dark">Theme</button>
</header>
<div id="warnings">${notes.join('')}<noscript><p>This page needs JavaScript.</p></noscript></div>
<main id="panes">
<div id="bytes" class="pane" tabindex="0" role="application" aria-label="Bytes"></div>
<div id="tree" class="pane" tabindex="0" role="tree" aria-label="Members"></div>
</main>
<footer>
<span id="status"></span>
<span id="keys"><kbd>/</kbd> search <kbd>↑↓</kbd> move <kbd>←→</kbd> fold <kbd>Enter</kbd> follow <kbd>Tab</kbd> other pane</span>
</footer>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

export function htmlView(output: ByteSink, options: PageOptions): View {
  const builder = new PageBuilder();
  const blocks = blockView((block) => builder.add(block));
  let target = '';
  return {
    ...blocks,
    begin(contents, only) {
      const { name, endian } = contents.schema.target;
      target = `${contents.kind === 'pack' ? 'a pack' : name}, ${endian}-endian`;
      blocks.begin(contents, only);
    },
    wrongChecksum: (wrong, offset) => builder.markWrong(wrong, offset),
    flush: () => undefined,
    end() {
      const summary = `${plural(builder.records, 'record')}, ${plural(builder.size, 'byte')} · ${target}`;
      output(Buffer.from(page(options, summary, builder.finish())));
    },
  };
}
