// The netlist's data words in the terms of the certificate.
import type { Cores } from '../compile/compile.js';
import { mapGrouping } from '../dataflow/graph.js';
import type {
  CoreCertificates,
  CertifiedWord,
  CoreCertificate,
  CertificateRule,
  CertifiedTerm,
} from '../formats/certificate-file.js';
import {
  readsOf,
  type Literal,
  type Netlist,
  type Operand,
  type Word,
  type WordId,
  type WordTerm,
} from '../netlist/netlist.js';

function termOf({ word, shift, negative, delay }: Operand & Partial<WordTerm>, words: readonly Word[]): CertifiedTerm {
  return {
    word: words[word].name,
    shift: shift || undefined,
    negative: negative || undefined,
    age: delay || undefined,
  };
}

const flagOf = ({ word, inverted = false }: Literal, words: readonly Word[]): { name: string; inverted: boolean } => ({
  name: words[word].name,
  inverted,
});

/** A ring's mask only stands for the silence before the reset, and so counts as the read itself. */
function unmasked(word: Word, words: readonly Word[]): Word {
  const { operation } = word;
  const read = operation.kind === 'select' && operation.cases.length === 1 ? operation.cases[0].from : undefined;
  const source = read && words[read.word];
  return source?.operation.kind === 'ramRead' && source.operation.ring ? source : word;
}

/** The operands that the word's rule names. */
function operandsIn(word: Word, words: readonly Word[]): readonly Operand[] {
  const { operation } = unmasked(word, words);
  return readsOf(operation.kind === 'ramRead' ? words[operation.ram].operation : operation).data;
}

function ruleOf(word: Word, words: readonly Word[]): CertificateRule {
  const { operation } = unmasked(word, words);
  const terms = operandsIn(word, words).map((operand) => termOf(operand, words));
  const resetTo = word.silent?.toString();
  switch (operation.kind) {
    case 'add':
      return { is: 'sum', terms, plus: operation.fill?.toString() };
    case 'subtract':
      return { is: 'sum', terms: [terms[0], { ...terms[1], negative: true }], plus: operation.fill?.toString() };
    case 'addConstant':
      return { is: 'sum', terms, plus: operation.constant.toString() };
    case 'invert':
      return { is: 'sum', terms: [{ ...terms[0], negative: true }], plus: '-1' };
    case 'resize':
      return { is: 'sum', terms };
    case 'shiftRight':
      return { is: 'floor', word: terms[0].word, bits: operation.bits };
    case 'select': {
      const cases = operation.cases.map(({ when, from }) => ({ ...flagOf(when, words), isZero: !from || undefined }));
      return { is: 'choice', terms, cases };
    }
    case 'register': {
      const { reset, isFreeRunning: freeRunning } = operation;
      // The first condition is that a beat leaves its stage, which the certificate takes for granted.
      const own = operation.enable.at(1);
      const enable = own && flagOf(own, words);
      return { is: 'register', word: terms[0].word, reset, resetTo: reset ? resetTo : undefined, freeRunning, enable };
    }
    case 'ramRead': {
      const { ring, ram } = operation;
      const writtenIn = words[ram].stage;
      return { is: 'stored', word: terms[0].word, age: ring?.age, writtenIn, resetTo };
    }
    default:
      return { is: 'any' };
  }
}

function certifiedWord(word: Word, followsLoop: boolean, words: readonly Word[]): CertifiedWord {
  const { name, stage = 0, width, range, operation, basis, isSymbol, isInverted, provedAs } = word;
  const rule = ruleOf(word, words);
  return {
    name,
    // What any RAM but a ring gives belongs to the next stage.
    stage: operation.kind === 'ramRead' ? (operation.ring?.stage ?? stage + 1) : stage,
    width,
    range: [`${range.min}`, `${range.max}`],
    rule,
    inverted: isInverted || undefined,
    provedAs: provedAs && mapGrouping(provedAs, (term) => termOf(term, words)),
    origin: (operation.kind === 'resize' && isSymbol) || undefined,
    // What follows a loop is bounded through the loop's response too.
    basis: basis ?? (followsLoop && rule.is !== 'register' ? 'loop' : undefined),
  };
}

/** A word that is derived from others comes after them. */
function certifiedWords(words: readonly Word[]): CertifiedWord[] {
  const firstLoop = words.findIndex(({ basis }) => basis === 'loop');
  const isData = ({ type, stage, operation }: Word): boolean =>
    type === 'signed' && stage !== undefined && operation.kind !== 'ram';
  const seen = new Set<WordId>();
  const listed: CertifiedWord[] = [];
  for (const root of words.keys()) {
    const pending: (WordId | CertifiedWord)[] = [root];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === 'object') listed.push(next);
      if (typeof next === 'object' || seen.has(next) || !isData(words[next])) continue;
      seen.add(next);
      const certified = certifiedWord(words[next], firstLoop >= 0 && next > firstLoop, words);
      const { origin, rule } = certified;
      const isDerived = !origin && rule.is !== 'choice' && !(rule.is === 'stored' && rule.age === undefined);
      pending.push(certified, ...(isDerived ? operandsIn(words[next], words).map(({ word }) => word) : []));
    }
  }
  return listed;
}

const coreCertificate = ({ stages, outputs, sums, words }: Netlist): CoreCertificate => ({
  stages,
  outputs: outputs.map(({ value }) => words[value].name),
  sums: sums.map(({ name, sum, target, samples }) => ({
    name,
    sum: termOf(sum, words),
    target: target && termOf(target, words),
    samples: samples.map((input) => input.map((sample) => (sample ? termOf(sample, words) : null))),
  })),
  words: certifiedWords(words),
});

export const certificateOf = ({ analysis, synthesis }: Cores): CoreCertificates => ({
  generator: 'liftgen',
  analysis: coreCertificate(analysis),
  synthesis: coreCertificate(synthesis),
});
