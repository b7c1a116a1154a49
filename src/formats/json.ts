const LINE_WIDTH = 120;

function oneLine(value: unknown): string {
  if (typeof value === 'bigint') return value.toString();
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = membersOf(value).map(([key, member]) => `${JSON.stringify(key)}: ${oneLine(member)}`);
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}

const membersOf = (value: object): [string, unknown][] =>
  Object.entries(value).filter(([, member]) => member !== undefined);

/** Such a value fits no line, and it would take long to find that out by printing it. */
function holdsLongList(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > LINE_WIDTH;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsLongList);
}

function layOut(value: unknown, indent: string, used: number): string {
  if (typeof value !== 'object' || value === null) return oneLine(value);
  if (!holdsLongList(value)) {
    const line = oneLine(value);
    if (used + line.length <= LINE_WIDTH) return line;
  }
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    if (value.every((item) => typeof item !== 'object')) return oneLine(value);
    return `[\n${value.map((item) => inner + layOut(item, inner, inner.length)).join(',\n')}\n${indent}]`;
  }
  const members = membersOf(value).map(([key, member]) => {
    const lead = `${inner}${JSON.stringify(key)}: `;
    return lead + layOut(member, inner, lead.length);
  });
  return `{\n${members.join(',\n')}\n${indent}}`;
}

/** JSON that reads and diffs well, with lists of numbers on one line. A BigInt keeps all its digits. */
export const toJson = (value: unknown): string => `${layOut(value, '', 0)}\n`;

/** For JSON.stringify, which then gives the same text however an object orders its keys. */
export function withSortedKeys(_key: string, value: unknown): unknown {
  const isKeyed = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isKeyed ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}
