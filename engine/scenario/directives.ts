import { JOB_NAMES } from '../background/job';
import { CRASH_POINTS, type CrashPoint } from '../io/crash-points';
import { type Action, type SqlAction, WRITE_FATES } from './scenario';

/** The steps that a `-- @…` line stands for. */
export type Directive = Exclude<Action, SqlAction>;

export const CONNECTION_NAME = /^[\p{L}_][\p{L}\p{N}_-]{0,31}$/u;
const LONGEST_SLEEP_MS = 600_000;
const PLACE_FIELD = /([A-Za-z]\w*)=("(?:[^"\\]|\\.)*"|[^\s"]+)\s*/y;

function oneOf<Choice extends string>(word: string | undefined, choices: readonly Choice[]): Choice {
  const choice = choices.find((each) => each === word?.toLowerCase());
  if (choice === undefined) throw new Error(`expected one of ${choices.join(', ')}${word ? `, not '${word}'` : ''}`);
  return choice;
}

function takeCrashPoint(words: string[]): CrashPoint | null {
  return words[0]?.toLowerCase() === 'at' ? oneOf(words.splice(0, 2)[1], CRASH_POINTS) : null;
}

function readSleep(word = ''): number {
  const [, count, unit] = /^(\d+(?:\.\d+)?)(ms|s)$/i.exec(word) ?? [];
  const milliseconds = Number(count) * (unit?.length === 1 ? 1000 : 1);
  if (!(milliseconds <= LONGEST_SLEEP_MS)) throw new Error('expected a time such as 500ms or 2s, at most 600s');
  return milliseconds;
}

function readOpen(text: string): Directive {
  const [head, view] = /^([a-z][a-z-]*)(?:\s+|$)/.exec(text) ?? [];
  if (!head) throw new Error('expected the name of a view');
  const fields: [string, string][] = [];
  for (PLACE_FIELD.lastIndex = head.length; PLACE_FIELD.lastIndex < text.length;) {
    const [, name, value] = PLACE_FIELD.exec(text) ?? [];
    if (!name) throw new Error('expected name=value after the view');
    fields.push([name, value.startsWith('"') ? (JSON.parse(value) as string) : value]);
  }
  return { kind: 'open', view, place: Object.fromEntries(fields) };
}

/** Takes from `words` what the directive needs. */
function readWords(kind: string, words: string[]): Directive | undefined {
  switch (kind) {
    case 'kill':
      return { kind, at: takeCrashPoint(words) };
    case 'power-cut':
      return { kind, at: takeCrashPoint(words), fate: oneOf(words.shift() ?? 'lose', WRITE_FATES) };
    case 'shutdown':
    case 'restart':
      return { kind };
    case 'pause':
    case 'resume':
    case 'step':
      return { kind, job: oneOf(words.shift(), JOB_NAMES) };
    case 'cancel':
    case 'disconnect':
    case 'await':
      if (!CONNECTION_NAME.test(words[0] ?? '')) throw new Error('expected the name of a connection');
      return { kind, connection: words.shift()! };
    case 'sleep':
      return { kind, milliseconds: readSleep(words.shift()) };
    default:
      return undefined;
  }
}

/** Throws an error that says what was expected. */
export function parseDirective(name: string, text: string): Directive {
  if (name === 'open') return readOpen(text);
  const words = text.split(/\s+/).filter(Boolean);
  const directive = readWords(name, words);
  if (!directive) throw new Error('there is no such directive');
  if (words.length > 0) throw new Error(`did not expect '${words[0]}'`);
  return directive;
}

function argumentsOf(directive: Directive): string[] {
  if (directive.kind === 'open') {
    const quoted = (value: string): string => (/^[^\s"]+$/.test(value) ? value : JSON.stringify(value));
    return [directive.view, ...Object.entries(directive.place).map(([name, value]) => `${name}=${quoted(value)}`)];
  }
  if ('at' in directive) {
    const fate = directive.kind === 'power-cut' && directive.fate !== 'lose' ? [directive.fate] : [];
    return directive.at ? ['at', directive.at, ...fate] : fate;
  }
  if ('job' in directive) return [directive.job];
  if ('connection' in directive) return [directive.connection];
  return 'milliseconds' in directive ? [`${directive.milliseconds}ms`] : [];
}

export function directiveText(directive: Directive): string {
  return [`@${directive.kind}`, ...argumentsOf(directive)].join(' ');
}
