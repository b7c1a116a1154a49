// node yosys.js SCRIPT OUTPUT FILE...: the WebAssembly Yosys in a process of its own, so that it can be stopped.
import { readFileSync, writeFileSync } from 'node:fs';
import { Exit, runYosys } from '@yowasp/yosys';

const [script, output, ...paths] = process.argv.slice(2);
const said = [];
const listen = (bytes) => bytes && said.push(Buffer.from(bytes));
try {
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(path)]));
  const tree = await runYosys(['-q', '-p', script], files, { stdout: listen, stderr: listen, fetchProgress() {} });
  writeFileSync(output, tree[output]);
} catch (error) {
  if (!(error instanceof Exit)) throw error;
  console.error(Buffer.concat(said).toString().trim().split('\n').slice(-8).join('\n'));
  process.exitCode = 1;
}
