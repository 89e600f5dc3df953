import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codeEditor/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/contextmenu/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/multicursor/register';
import 'monaco-editor/features/placeholderText/register';
import 'monaco-editor/features/toggleTabFocusMode/register';
import 'monaco-editor/features/wordOperations/register';
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import { editor, languages } from 'monaco-editor/editor';
import { conf, language } from 'monaco-editor/languages/definitions/mysql/mysql';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import { watch } from 'vue';
import { canvasColour } from '../../shared/canvas-colour';
import { theme } from '../../shared/preferences';
import { completionsAt, KEYWORDS, type CompletionKind, type CompletionScope } from './completion';

const KINDS: Record<CompletionKind, languages.CompletionItemKind> = {
  column: languages.CompletionItemKind.Field,
  table: languages.CompletionItemKind.Struct,
  database: languages.CompletionItemKind.Module,
  function: languages.CompletionItemKind.Function,
  keyword: languages.CompletionItemKind.Keyword,
};
const TOKEN_COLOURS = {
  keyword: '--accent',
  'operator.sql': '--accent',
  'string.sql': '--ok',
  number: '--orange',
  comment: '--text-faint',
  'predefined.sql': '--purple',
};

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

/** What each open script's completions are drawn from. */
export const scopes = new WeakMap<editor.ITextModel, () => CompletionScope>();

function hexOf(token: string): string {
  const channels = canvasColour(token).match(/\d+/g)!.slice(0, 3);
  return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, '0')).join('')}`;
}

function applyTheme(): void {
  editor.defineTheme('innoscope', {
    base: theme.value === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries(TOKEN_COLOURS).map(([token, colour]) => ({ token, foreground: hexOf(colour) })),
    colors: {
      'editor.background': hexOf('--surface'),
      'editor.foreground': hexOf('--text'),
      'editor.lineHighlightBackground': hexOf('--surface-chrome'),
      'editor.placeholder.foreground': hexOf('--text-faint'),
      'editorLineNumber.foreground': hexOf('--text-faint'),
      'editorLineNumber.activeForeground': hexOf('--text'),
    },
  });
  editor.setTheme('innoscope');
}

watch(theme, applyTheme, { immediate: true, flush: 'post' });

// Monaco knows only the reserved words, which leaves out BEGIN, COMMIT and their kin.
const keywords = [...language.keywords, ...KEYWORDS.flatMap((phrase) => phrase.split(' '))].filter(
  (word) => word !== 'STATUS',
);
const builtinFunctions = language.builtinFunctions.filter(
  (name: string) => !['INSERT', 'REPLACE', 'DATABASE', 'VALUES'].includes(name),
);
languages.register({ id: 'mysql' });
languages.setLanguageConfiguration('mysql', conf);
languages.setMonarchTokensProvider('mysql', { ...language, keywords, builtinFunctions });
languages.registerCompletionItemProvider('mysql', {
  triggerCharacters: ['.'],
  provideCompletionItems(model, position) {
    const scope = scopes.get(model)?.();
    const { startColumn, endColumn } = model.getWordUntilPosition(position);
    const range = { startLineNumber: position.lineNumber, endLineNumber: position.lineNumber, startColumn, endColumn };
    const found = scope ? completionsAt(model.getValue(), model.getOffsetAt(position), scope) : [];
    return {
      suggestions: found.map(({ label, detail, insert, kind }, at) => ({
        label: { label, description: detail },
        insertText: insert,
        kind: KINDS[kind],
        sortText: String(at).padStart(6, '0'),
        range,
      })),
    };
  },
});
