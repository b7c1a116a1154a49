// A design for a synchronous command: from its file or its data, or found now for a wavelet's name or coefficient file.
import { existsSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { InputError, UnmetSpecError } from '../errors.js';
import { isCoefficientPath } from '../formats/coefficients/file.js';
import { parseDesign, type DesignFile } from '../formats/design-file.js';
import { LIMITS } from '../formats/sections.js';
import { sourceOf, type Source } from '../formats/source.js';
import { inputOf } from '../formats/wavelet-spec.js';
import type { Design } from '../ladder/design.js';
import { messenger, type Hooks } from './options.js';

export interface DesignRequest {
  readonly spec: object;
  readonly port: MessagePort;
  /** Set to 1 once the reply has been posted. */
  readonly done: Int32Array;
}

export type DesignReply = { readonly messages: readonly string[] } & (
  { readonly design: DesignFile } | { readonly error: { readonly name: string; readonly message: string } }
);

/** It replies even if its own module cannot be loaded, since the caller cannot hear of a thread's end while it waits. */
const THREAD = `
const { workerData: { url, request } } = require('node:worker_threads');
import(url)
  .then(({ designInThread }) => designInThread(request.spec))
  .catch(({ name, message }) => ({ messages: [], error: { name, message } }))
  .then((reply) => {
    request.port.postMessage(reply);
    Atomics.store(request.done, 0, 1);
    Atomics.notify(request.done, 0);
  });`;

/** The search is asynchronous and its callers are not, so it runs in a thread for which this one waits. */
function designNow(spec: object, hooks: Hooks): DesignFile {
  const { port1, port2 } = new MessageChannel();
  const request: DesignRequest = { spec, port: port2, done: new Int32Array(new SharedArrayBuffer(4)) };
  const url = new URL('./design-thread.js', import.meta.url).href;
  new Worker(THREAD, { eval: true, execArgv: [], workerData: { url, request }, transferList: [port2] }).unref();
  Atomics.wait(request.done, 0, 0);
  const reply = receiveMessageOnPort(port1)?.message as DesignReply;
  port1.close();
  for (const message of reply.messages) messenger(hooks)(message);
  if ('design' in reply) return reply.design;
  const { name, message } = reply.error;
  throw new ([InputError, UnmetSpecError].find((kind) => kind.name === name) ?? Error)(message);
}

/** A wavelet gets the design that `liftgen design` gives it, or for an image that design in two dimensions. */
export function designSource(input: string | DesignFile, hooks: Hooks, isForImage = (): boolean => false): Source {
  const isPath = typeof input !== 'string' || (existsSync(input) && !isCoefficientPath(input));
  const source = isPath ? sourceOf(input, 'the design') : inputOf(input, 'the design');
  if (isPath || source.file !== undefined) return source;
  const image = isForImage() && { transform: { dimensions: 2 }, hardware: { maxWidth: LIMITS.line } };
  return sourceOf(designNow({ ...(source.data as object), ...image }, hooks), `the design for ${input}`);
}

export const designIn = (input: string | DesignFile, hooks: Hooks, isForImage?: () => boolean): Design =>
  parseDesign(designSource(input, hooks, isForImage), messenger(hooks));
