import { createBirpc } from 'birpc';
import { z } from 'zod';
import { deserialize, serialize } from './codec';
import type { Host } from './host';
import type { Command, HostFunctions, HostStatus, Pulse, RendererFunctions } from './protocol';

/** Above the largest statement that the engine accepts, with room for its envelope. */
export const MAX_MESSAGE_BYTES = 80 * 1024 * 1024;

const id = z.string().min(1).max(64);

/** The only two messages that a renderer may send, in birpc's envelope. Procedures validate their own input. */
const request = z.discriminatedUnion('m', [
  z.strictObject({
    t: z.literal('q'),
    i: id,
    m: z.literal('call'),
    a: z.tuple([id, z.string().max(100), z.unknown()]),
  }),
  z.strictObject({ t: z.literal('q'), m: z.literal('cancel'), a: z.tuple([id]) }),
]);

/** One renderer's conversation with the host, over IPC or a WebSocket. */
export interface ClientLink {
  /** Throws, and does nothing, if the message is malformed. */
  receive(message: unknown): void;
  /** Cancels what the renderer had asked for. */
  close(): void;
}

export function linkClient(host: Host, send: (message: Uint8Array) => void): ClientLink {
  const inFlight = new Set<string>();
  let deliver: (message: unknown) => void;
  let open = true;
  const functions: HostFunctions = {
    async call(callId, method, input) {
      inFlight.add(callId);
      const outcome = await host.call(callId, method, input);
      inFlight.delete(callId);
      return outcome;
    },
    cancel: (callId) => void (inFlight.has(callId) && host.cancel(callId)),
  };
  const renderer = createBirpc<RendererFunctions, HostFunctions>(functions, {
    post: (message) => open && send(message),
    on: (listener) => (deliver = listener),
    serialize,
    eventNames: ['status', 'pulse', 'progress', 'command'],
  });

  const onStatus = (status: HostStatus): void => void renderer.status(status);
  const onPulse = (pulse: Pulse | null): void => void renderer.pulse(pulse);
  const onCommand = (name: Command): void => void renderer.command(name);
  const onProgress = (callId: string, value: unknown): void => {
    if (inFlight.has(callId)) void renderer.progress(callId, value);
  };
  host.on('status', onStatus).on('pulse', onPulse).on('command', onCommand).on('progress', onProgress);
  const stopWatching = host.watch();
  onStatus(host.status);
  onPulse(host.pulse);

  return {
    receive(message) {
      if (!(message instanceof Uint8Array) || message.length > MAX_MESSAGE_BYTES) throw new Error('Malformed message');
      deliver(request.parse(deserialize(message)));
    },
    close() {
      if (!open) return;
      open = false;
      host.off('status', onStatus).off('pulse', onPulse).off('command', onCommand).off('progress', onProgress);
      stopWatching();
      for (const callId of inFlight) host.cancel(callId);
    },
  };
}
