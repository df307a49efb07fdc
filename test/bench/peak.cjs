// Preloaded into a run, to report its peak memory in KiB. The figure that getrusage gives would include the parent's.
process.on('exit', () => {
  const fs = process.getBuiltinModule('node:fs');
  const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  fs.writeSync(2, `peak ${/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS}\n`);
});
