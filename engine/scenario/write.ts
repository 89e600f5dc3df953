import { SETTING_KEYS, SETTINGS, settingText } from '../common/settings';
import { directiveText } from './directives';
import { normalized, resultSpans } from './parse';
import { type Action, DEFAULT_CONNECTION, DEFAULT_LANGUAGE, type Localized, type Scenario } from './scenario';

const languageMark = (language: string): string => (language === DEFAULT_LANGUAGE ? '' : `[${language}] `);

export const resultComment = (line: string): string => `-- > ${line}`;

function headingLines(name: string, texts: Localized): string[] {
  return Object.entries(texts).map(
    ([language, text]) => `-- @${name} ${languageMark(language)}${text.replace(/\s+/g, ' ')}`,
  );
}

function explanationLines(explanation: Localized): string[] {
  return Object.entries(explanation).flatMap(([language, text], at) =>
    normalized(text)
      .split('\n')
      .map((line, lineAt) => {
        const mark = lineAt > 0 ? '' : at > 0 ? `[${language}] ` : languageMark(language);
        return `-- ${mark}${/^\s*[@>[\\]/.test(line) ? '\\' : ''}${line}`.trimEnd();
      }),
  );
}

/** A step as it is written. The connection is left out while `named` is false. */
export function actionLines(action: Action, named = true): string[] {
  if (action.kind !== 'sql') return [`-- ${directiveText(action)}`];
  const { connection, sql, repeat, varies } = action;
  const mayEndInComment = /(--\s|#)[^\n]*$|--$/.test(sql);
  return [
    ...(repeat > 1 ? [`-- @repeat ${repeat}`] : []),
    ...(varies ? ['-- @varies'] : []),
    `${named ? `/* ${connection} */ ` : ''}${sql}${mayEndInComment ? '\n' : ''};`,
  ];
}

/** The file that `parseScenario` reads back as this scenario. */
export function scenarioText({ title, summary = {}, settings, steps, conclusion }: Scenario): string {
  const lines = [...headingLines('title', title), ...headingLines('summary', summary)];
  for (const key of SETTING_KEYS) {
    const value = settings[key];
    if (value !== undefined) lines.push(`-- @setting ${SETTINGS[key].name} = ${settingText(value)}`);
  }
  let named = false;
  for (const [at, { action, explanation, recorded }] of steps.entries()) {
    const prose = explanationLines(explanation);
    if (lines.length > 0 && (at === 0 || prose.length > 0)) lines.push('');
    named ||= action.kind === 'sql' && action.connection !== DEFAULT_CONNECTION;
    lines.push(...prose, ...actionLines(action, named), ...recorded.map(resultComment));
  }
  if (Object.keys(conclusion).length > 0) lines.push('', ...explanationLines(conclusion));
  return `${lines.join('\n')}\n`;
}

/** The file with new results for the steps that have them. All else stays as its author wrote it. */
export function withResults(original: string, results: readonly (readonly string[] | undefined)[]): string {
  const text = normalized(original);
  let updated = '';
  let copied = 0;
  for (const [at, { start, end }] of resultSpans(text).entries()) {
    const lines = results[at];
    if (!lines) continue;
    const lineGoesOn = lines.length > 0 && end < text.length && text[end] !== '\n';
    updated +=
      text.slice(copied, start) + lines.map((line) => `\n${resultComment(line)}`).join('') + (lineGoesOn ? '\n' : '');
    copied = end;
  }
  updated += text.slice(copied);
  return original.includes('\r\n') ? updated.replaceAll('\n', '\r\n') : updated;
}
