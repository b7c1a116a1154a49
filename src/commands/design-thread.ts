// What the thread of design-input.ts does.
import { designFile } from '../formats/design-file.js';
import type { DesignReply } from './design-input.js';
import { anySpecFrom, designFor } from './design.js';

export async function designInThread(spec: object): Promise<DesignReply> {
  const source = { data: spec, place: () => '' };
  const messages: string[] = [];
  const controls = { onAbort: () => undefined, say: (message: string) => void messages.push(message) };
  return { messages, design: designFile(await designFor(source, anySpecFrom(source, {}), controls)) };
}
