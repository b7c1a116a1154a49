// The netlist's data words in the terms of the certificate.
import type { Certificate, CertifiedWord, CoreCertificate, Rule, Term } from '../formats/certificate-file.js';
import type { Origin } from '../netlist/linear-form.js';
import type { Cores } from '../netlist/lower.js';
import { operandsOf, type Literal, type Netlist, type Word } from '../netlist/netlist.js';
import type { Value } from '../netlist/value.js';

const termOf = ({ word, shift, negative, delay }: Partial<Value> & { word: number }, words: readonly Word[]): Term => ({
  ...{ word: words[word].name, shift: shift || undefined },
  ...{ negative: negative || undefined, age: delay || undefined },
});

const flagOf = ({ word, inverted }: Literal, words: readonly Word[]): { name: string; inverted: boolean } => ({
  name: words[word].name,
  inverted,
});

export function ruleOf({ operation }: Word, words: readonly Word[]): Rule {
  const operands = operandsOf(operation);
  const terms = operands.map((operand) => termOf(operand, words));
  // A RAM's mask only stands for the silence before the reset.
  const ram = operands.length === 1 && words[operands[0].word].operation.kind === 'memory' && words[operands[0].word];
  switch (operation.kind) {
    case 'add':
      return { is: 'sum', terms, plus: operation.left.fill?.toString() };
    case 'subtract':
      return { is: 'sum', terms: [terms[0], { ...terms[1], negative: true }], plus: operation.left.fill?.toString() };
    case 'addConstant':
      return { is: 'sum', terms, plus: operation.constant.toString() };
    case 'invert':
      return { is: 'sum', terms: [{ ...terms[0], negative: true }], plus: '-1' };
    case 'resize':
      return ram ? ruleOf(ram, words) : { is: 'sum', terms };
    case 'shiftRight':
      return { is: 'floor', word: terms[0].word, bits: operation.bits };
    case 'select': {
      const cases = operation.cases.map(({ when, from }) => ({ ...flagOf(when, words), isZero: !from || undefined }));
      return ram ? ruleOf(ram, words) : { is: 'choice', terms, cases };
    }
    case 'register': {
      const { enable, reset } = operation;
      return { is: 'register', word: terms[0].word, reset, enable: enable && flagOf(enable, words) };
    }
    case 'memory': {
      const isRing = !operation.writer && operation.read.join() === operation.write.join();
      return { is: 'stored', word: terms[0].word, age: isRing ? operation.depth + 1 : undefined };
    }
    case 'input':
    case 'saturate':
    case 'wrap':
    case 'logic':
    case 'lookup':
    case 'join':
    case 'equal':
    case 'within':
    case 'decrement':
    case 'counter':
      return { is: 'any' };
  }
}

function certifiedWords(words: readonly Word[]): CertifiedWord[] {
  const known = new Set<Origin>();
  let followsLoop = false;
  return words
    .filter(({ type }) => type === 'signed')
    .map((word) => {
      const { name, stage, width, range, form, operation } = word;
      const origins = [...form.weights.keys()];
      const isFresh = operation.kind === 'resize' && origins.length === 1 && !known.has(origins[0]);
      for (const origin of origins) known.add(origin);
      const rule = ruleOf(word, words);
      // What follows a loop is bounded through the loop's response too.
      followsLoop ||= word.basis === 'loop';
      return {
        ...{ name, stage, width, range: [`${range.min}`, `${range.max}`], rule },
        origin: (isFresh && rule.is === 'sum') || word.basis === 'loop' || undefined,
        basis: word.basis ?? (followsLoop && rule.is !== 'register' ? 'loop' : undefined),
      };
    });
}

const coreCertificate = ({ stages, outputs, sums, words }: Netlist): CoreCertificate => ({
  stages,
  outputs: outputs.map(({ word }) => words[word].name),
  sums: sums.map(({ name, sum, samples }) => ({
    ...{ name, sum: termOf(sum, words) },
    samples: samples.map((input) => input.map((sample) => (sample ? termOf(sample, words) : null))),
  })),
  words: certifiedWords(words),
});

export const certificateOf = ({ analysis, synthesis }: Cores): Certificate => ({
  generator: 'liftgen',
  analysis: coreCertificate(analysis),
  synthesis: coreCertificate(synthesis),
});
