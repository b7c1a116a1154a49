// Runs a netlist clock by clock in BigInt, to try far more ladders than an HDL simulator has time for.

function valueOf({ operation, width }, read, beat) {
  const limit = 1n << BigInt(width - 1);
  switch (operation.kind) {
    case 'input':
      return beat[operation.lane];
    case 'add':
      return read(operation.left) + read(operation.right);
    case 'subtract':
      return read(operation.left) - read(operation.right);
    case 'addConstant':
      return read(operation.from) + operation.constant;
    case 'invert':
      return ~read(operation.from);
    case 'shiftRight':
      return read(operation.from) >> BigInt(operation.bits);
    case 'saturate':
      return [-limit, read(operation.from), limit - 1n].sort((a, b) => Number(a - b))[1];
    default:
      return read(operation.from);
  }
}

/** The output beats, and the least and greatest value of each word. Registers without a reset start as rubbish. */
export function interpret({ words, outputs, latency }, beats) {
  const values = words.map(({ operation, width }) => (operation.reset ? 0n : BigInt.asIntN(width, -0x5555_5555n)));
  const reached = words.map(() => ({ min: 0n, max: 0n }));
  const read = ({ word, shift }) => values[word] << BigInt(shift);
  const results = [];
  for (let clock = 0; clock < beats.length + latency; clock++) {
    const loads = [];
    words.forEach((word, i) => {
      const beat = beats[clock - word.stage];
      if (word.width === 0 || beat === undefined) return;
      if (word.operation.kind === 'register') return loads.push(i);
      values[i] = BigInt.asIntN(word.width, valueOf(word, read, beat));
      if (values[i] < reached[i].min) reached[i].min = values[i];
      if (values[i] > reached[i].max) reached[i].max = values[i];
    });
    if (clock >= latency) results.push(outputs.map(({ word }) => values[word]));
    const loaded = loads.map((i) => BigInt.asIntN(words[i].width, read(words[i].operation.from)));
    loads.forEach((i, k) => (values[i] = loaded[k]));
  }
  return { results, reached };
}
