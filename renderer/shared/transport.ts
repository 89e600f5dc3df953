import { encode } from '@msgpack/msgpack';
import { createBirpc } from 'birpc';
import { ref } from 'vue';
import type { DesktopBridge, HostFunctions, RendererFunctions } from '../../main/host/protocol';
import { unpack } from './unpacking';

/** Present only in the desktop window. */
export const desktop = (window as { innoscope?: DesktopBridge }).innoscope;

/** `refused`: the host never let us in, which is what a missing or wrong token looks like. */
export const linkState = ref<'connecting' | 'open' | 'lost' | 'refused'>(desktop ? 'open' : 'connecting');

const TOKEN_KEY = 'innoscope.token';

/** The token arrives in the fragment, which browsers never send to a server, and then leaves the address bar. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, '', location.pathname);
  }
  return sessionStorage.getItem(TOKEN_KEY) ?? '';
}

function openSocket(): Pick<DesktopBridge, 'send' | 'receive'> {
  const socket = new WebSocket(`ws://${location.host}/api?token=${encodeURIComponent(takeToken())}`);
  socket.binaryType = 'arraybuffer';
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  void opened.then(() => (linkState.value = 'open'));
  socket.addEventListener('close', () => {
    linkState.value = linkState.value === 'open' ? 'lost' : 'refused';
    host.$close(new Error('The connection to Innoscope was lost'));
  });
  // A new token in the fragment does not load the page again by itself.
  addEventListener('hashchange', () => location.reload());
  return {
    send: (message) => void opened.then(() => socket.send(message as Uint8Array<ArrayBuffer>)),
    receive: (listener) => socket.addEventListener('message', (event) => listener(new Uint8Array(event.data))),
  };
}

const events = new EventTarget();
const relay =
  (name: keyof RendererFunctions) =>
  (...detail: unknown[]): void =>
    void events.dispatchEvent(new CustomEvent(name, { detail }));

/** Returns the function that stops listening. */
export function onHostEvent<Name extends keyof RendererFunctions>(
  name: Name,
  listener: RendererFunctions[Name],
): () => void {
  const handle = (event: Event): void => Reflect.apply(listener, undefined, (event as CustomEvent).detail);
  events.addEventListener(name, handle);
  return () => events.removeEventListener(name, handle);
}

const channel = desktop ?? openSocket();

export const host = createBirpc<HostFunctions, RendererFunctions>(
  { status: relay('status'), pulse: relay('pulse'), progress: relay('progress'), command: relay('command') },
  {
    post: (message) => channel.send(message),
    on: (listener) => channel.receive(listener),
    serialize: (message) => encode(message, { useBigInt64: true, ignoreUndefined: true }).slice(),
    deserialize: unpack,
    eventNames: ['cancel'],
    timeout: -1,
  },
);
