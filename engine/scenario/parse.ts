import { messageOf } from '../common/errors';
import { assignSetting, settingNamed } from '../common/settings';
import { pastedCharacterIn, withQuotesBlanked } from '../sql/syntax/pasted-characters';
import { type ScriptStatement, splitScript } from '../sql/syntax/session-script';
import { CONNECTION_NAME, parseDirective } from './directives';
import {
  type Action,
  DEFAULT_CONNECTION,
  DEFAULT_LANGUAGE,
  type Localized,
  type Scenario,
  ScenarioError,
} from './scenario';

/** The part of the text that holds a step's result lines, each with the line break before it. */
export interface ResultSpan {
  start: number;
  end: number;
}

const MOST_REPEATS = 100_000;
/** Somebody else's file must not be able to fill the memory or the disk just by starting. */
const LARGEST_SIZE = 2 ** 30;
const USUAL_LOG_FILE = 48 * 2 ** 20;
const GAP_PIECE = /\s+|;|\/\*([^]*?)\*\/|--(.*)|#.*/y;
const REST_OF_LINE = /[^\S\n]*(?:(?:--|#).*)?(?=\n|$)/y;
const RESULT_LINE = /\s*\n[^\S\n]*--[^\S\n]+>(.*)/y;
const LANGUAGE_MARK = /^\[([a-z]{2}(?:-[A-Za-z]+)?)\](?: |$)/;
const NEXT_STEP_INSIDE = /\n[^\S\n]*(?:--[^\S\n]+[>@]|\/\*\s*[\w-]+\s*\*\/)/;

/** The text as the parser reads it: without a byte-order mark, and with line feeds alone. */
export const normalized = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?|[\u2028\u2029]/g, '\n');

function splitLanguage(text: string): [language: string | undefined, rest: string] {
  const [mark, language] = LANGUAGE_MARK.exec(text) ?? [];
  return [language, text.slice(mark?.length ?? 0)];
}

class ScenarioParser {
  readonly scenario: Scenario = { title: {}, settings: {}, steps: [], conclusion: {} };
  readonly spans: ResultSpan[] = [];
  private at = 0;
  private line = 1;
  private connection = DEFAULT_CONNECTION;
  private explanation: Localized = {};
  private language = DEFAULT_LANGUAGE;
  /** What `@repeat` and `@varies` have said of the coming statement, and where. */
  private modifiers: { line: number; repeat?: number; varies?: boolean } | undefined;

  constructor(private readonly text: string) {
    // A closing mark keeps the splitter quiet about an open comment, which is then refused here with its line.
    for (const statement of splitScript(`${text}\n-- */`, { clientCommands: false })) {
      this.readGap(statement.offset);
      this.readStatement(statement);
    }
    this.readGap(text.length);
    this.expectNoModifiers();
    this.scenario.conclusion = this.takeExplanation();
    if (this.scenario.steps.length === 0) throw new ScenarioError(1, 'the scenario has no statement or directive');
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.moveTo(pattern.lastIndex);
    return match;
  }

  private moveTo(end: number): void {
    for (; this.at < end; this.at++) if (this.text[this.at] === '\n') this.line++;
  }

  /** Reads the comments between two statements. */
  private readGap(end: number): void {
    while (this.at < end) {
      const piece = this.match(GAP_PIECE);
      if (!piece) throw new ScenarioError(this.line, 'this /* comment is never closed');
      const [whole, block, comment] = piece;
      if (comment !== undefined) this.readComment(comment.trim());
      else if (block !== undefined && CONNECTION_NAME.test(block.trim())) this.connection = block.trim();
      else if (/\n\s*\n/.test(whole)) this.breakParagraphs();
    }
  }

  private readComment(comment: string): void {
    if (comment.startsWith('>')) throw new ScenarioError(this.line, 'a result must follow its statement directly');
    const [, name, rest] = /^@(\S*)\s*(.*)/.exec(comment) ?? [];
    if (name === undefined) return this.explain(comment);
    try {
      this.readDirective(name.toLowerCase(), rest);
    } catch (error) {
      throw error instanceof ScenarioError ? error : new ScenarioError(this.line, `@${name}: ${messageOf(error)}`);
    }
  }

  private explain(comment: string): void {
    const [language, text] = splitLanguage(comment);
    this.language = language ?? this.language;
    this.explanation[this.language] = `${this.explanation[this.language] ?? ''}${text.replace(/^\\/, '')}\n`;
  }

  private breakParagraphs(): void {
    for (const language of Object.keys(this.explanation)) this.explanation[language] += '\n';
    this.language = DEFAULT_LANGUAGE;
  }

  private takeExplanation(): Localized {
    const entries = Object.entries(this.explanation).map(([language, text]) => [
      language,
      text.trim().replace(/\n{3,}/g, '\n\n'),
    ]);
    this.explanation = {};
    this.language = DEFAULT_LANGUAGE;
    return Object.fromEntries(entries.filter(([, text]) => text !== '')) as Localized;
  }

  private readDirective(name: string, rest: string): void {
    if (name === 'title' || name === 'summary') {
      const [language = DEFAULT_LANGUAGE, text] = splitLanguage(rest);
      this.scenario[name] = { ...this.scenario[name], [language]: text.trim() };
    } else if (name === 'setting') {
      this.readSetting(rest);
    } else if (name === 'varies') {
      this.modifiers = { ...this.modifiers, line: this.line, varies: true };
    } else if (name === 'repeat') {
      if (!/^[1-9]\d*$/.test(rest) || Number(rest) > MOST_REPEATS) throw new Error(`expected 1 to ${MOST_REPEATS}`);
      this.modifiers = { ...this.modifiers, line: this.line, repeat: Number(rest) };
    } else {
      this.expectNoModifiers();
      this.addStep(parseDirective(name, rest), this.line);
    }
  }

  private readSetting(text: string): void {
    if (this.scenario.steps.length > 0) throw new Error('settings come before the first step; later, use SET GLOBAL');
    const [, name, value] = /^([\w-]+)\s*=\s*(\S+)$/.exec(text) ?? [];
    if (!name) throw new Error('expected name = value');
    const key = settingNamed(name);
    if (!key) throw new Error(`there is no setting '${name}'`);
    const { settings } = this.scenario;
    assignSetting(settings, key, value);
    const largest = Math.max(
      settings.bufferPoolSize ?? 0,
      (settings.logFileSize || USUAL_LOG_FILE) * (settings.logFilesInGroup || 2),
    );
    if (largest > LARGEST_SIZE) throw new Error('a scenario may ask for at most 1G of buffer pool, and of log');
  }

  private expectNoModifiers(): void {
    if (this.modifiers) throw new ScenarioError(this.modifiers.line, 'a statement must follow @repeat or @varies');
  }

  private readStatement({ sql, line, end, terminator }: ScriptStatement): void {
    const pasted = pastedCharacterIn(sql);
    if (pasted) {
      const linesBefore = sql.slice(0, pasted.position).split('\n').length - 1;
      throw new ScenarioError(line + linesBefore, `this line holds ${pasted.description}`);
    }
    if (terminator === '' || NEXT_STEP_INSIDE.test(withQuotesBlanked(sql))) {
      throw new ScenarioError(line, 'this statement lacks its closing ; or a closing quote');
    }
    this.moveTo(end);
    const { repeat = 1, varies = false } = this.modifiers ?? {};
    this.modifiers = undefined;
    this.addStep({ kind: 'sql', connection: this.connection, sql, repeat, varies }, line);
  }

  private addStep(action: Action, line: number): void {
    const recorded: string[] = [];
    const endsLine = this.match(REST_OF_LINE) !== null;
    const start = this.at;
    for (let result; endsLine && (result = this.match(RESULT_LINE));) recorded.push(result[1].trim());
    this.spans.push({ start, end: this.at });
    this.scenario.steps.push({ action, explanation: this.takeExplanation(), recorded, line });
  }
}

/** Throws a `ScenarioError`, which names the line, for anything that it cannot read. */
export function parseScenario(text: string): Scenario {
  return new ScenarioParser(normalized(text)).scenario;
}

/** Where each step's results stand in the normalized text. */
export function resultSpans(normalizedText: string): ResultSpan[] {
  return new ScenarioParser(normalizedText).spans;
}
