import type { BlockOperand, MultiplierBlock } from '../adders/block/index.js';
import { oddPart, trailingZeros } from '../math/integers.js';
import { indented, table } from './table.js';

const operand = ({ value, shift }: BlockOperand): string => {
  const name = value === 1 ? 'x' : `x${value}`;
  return shift > 0 ? `(${name} << ${shift})` : name;
};

function product(constant: number): string {
  if (constant === 0) return '0';
  return `${constant < 0 ? '-' : ''}${operand({ value: oddPart(constant), shift: trailingZeros(constant) })}`;
}

export function blockSummary(
  { adders, depth, nodes, lowerBound }: MultiplierBlock,
  constants: readonly number[],
): string[] {
  const space = 'with nodes up to one bit longer than the constants';
  const standing =
    lowerBound === adders ? `no fewer will do ${space}` : `best found; at least ${lowerBound} are needed ${space}`;
  const sums = nodes.map(({ value, left, right, subtract, rightShift }) => {
    const total = `${operand(left)} ${subtract ? '-' : '+'} ${operand(right)}`;
    return [`x${value}`, `= ${rightShift > 0 ? `(${total}) >> ${rightShift}` : total}`];
  });
  const products = [...new Set(constants)].map((constant) => [`${constant} x`, `= ${product(constant)}`]);
  return [
    `${adders} ${adders === 1 ? 'adder' : 'adders'} (${standing}), depth ${depth}`,
    ...indented(table(sums)),
    'Products',
    ...indented(table(products)),
  ];
}
