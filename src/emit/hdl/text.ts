// Text that fits its lines.

const COMMENT_WIDTH = 100;
const LINE_WIDTH = 120;

export const longest = (texts: readonly unknown[]): number =>
  texts.reduce<number>((most, text) => Math.max(most, String(text).length), 0);

/** A sentence as the lines of a comment. */
export function wrapped(text: string): string[] {
  const lines = [''];
  for (const word of text.split(/(?<=\S) /)) {
    const last = lines.length - 1;
    if (lines[last] !== '' && lines[last].length + word.length >= COMMENT_WIDTH) lines.push(`  ${word}`);
    else lines[last] += lines[last] === '' ? word : ` ${word}`;
  }
  return lines;
}

/** The space at which a line is best broken: outside as many brackets as can be, before an operator, and late. */
function breakIn(line: string, indent: number): number | undefined {
  let best: { place: number; cost: number } | undefined;
  let depth = 0;
  let isInString = false;
  for (let place = indent; place <= LINE_WIDTH; place++) {
    if (line[place] === '"') isInString = !isInString;
    depth += Number('({['.includes(line[place])) - Number(')}]'.includes(line[place]));
    if (isInString || line[place] !== ' ' || line[place - 1] === ' ') continue;
    const isJoint =
      line[place - 1] === ',' || /^ ([-+?:&]|&&|\|\||and|or|when|else) /.test(line.slice(place, place + 6));
    const cost = 40 * depth + (isJoint ? 0 : 200) + LINE_WIDTH - place;
    if (!best || cost < best.cost) best = { place, cost };
  }
  return best?.place;
}

function fitted(line: string, mark: string, hanging?: string): string[] {
  if (line.length <= LINE_WIDTH) return [line];
  const [indent = ''] = /^ */.exec(line) ?? [];
  const comment = line.indexOf(mark);
  if (comment === indent.length)
    return wrapped(line.slice(comment + mark.length + 1)).map((text) => `${indent}${mark} ${text}`);
  if (comment > 0)
    return [indent + line.slice(comment), line.slice(0, comment).trimEnd()].flatMap((part) =>
      fitted(part, mark, hanging),
    );
  const place = breakIn(line, indent.length + 1);
  const rest = hanging ?? `${indent}    `;
  return place === undefined
    ? [line]
    : [line.slice(0, place), ...fitted(rest + line.slice(place).trimStart(), mark, rest)];
}

/** HDL with its long lines broken. `mark` starts a comment. */
export const withShortLines = (text: string, mark: string): string =>
  text.replace(new RegExp(`^.{${LINE_WIDTH + 1},}$`, 'gm'), (line) => fitted(line, mark).join('\n'));
