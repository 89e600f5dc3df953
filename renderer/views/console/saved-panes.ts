import { reactive } from 'vue';
import { keyLabel } from '../../shared/commands';
import { t } from './messages';

const DIRECTORIES_KEPT = 10;

export interface Script {
  id: string;
  name: string;
  text: string;
}

/** What outlives a restart of one connection's pane. */
export interface SavedPane {
  name: string;
  database: string | null;
  scripts: Script[];
  /** The id of the script in the editor. */
  shown: string;
}

export const saved = reactive({ directories: [] as { path: string; panes: SavedPane[] }[] });

export function newScript(name: string, text = ''): Script {
  return { id: crypto.randomUUID(), name, text };
}

export function newPane(name: string, database: string | null = null, text = ''): SavedPane {
  const script = newScript(t('scriptName', { n: 1 }), text);
  return { name, database, scripts: [script], shown: script.id };
}

function samplePanes(): SavedPane[] {
  const comment = (text: string): string => text.replace(/^/gm, '-- ');
  const a = [
    comment(t('starterA', { keys: keyLabel('Mod+Enter') })),
    'SELECT * FROM accounts;\n',
    comment(t('starterOpen')),
    'BEGIN;',
    'UPDATE accounts SET balance = balance - 100 WHERE id = 10;\n',
  ];
  const b = [
    comment(t('starterB')),
    'SELECT * FROM accounts WHERE id = 10;\n',
    comment(t('starterWait')),
    'UPDATE accounts SET balance = 0 WHERE id = 10;\n',
    comment(t('starterKill')),
  ];
  return [newPane('A', 'shop', a.join('\n')), newPane('B', 'shop', b.join('\n'))];
}

/** The panes of a directory, which becomes the one used last. A scratch directory has no path, and is not saved. */
export function panesOf(path: string | null, isSample: boolean): SavedPane[] {
  if (path === null) return reactive([newPane('A'), newPane('B')]);
  const known = saved.directories.find((directory) => directory.path === path && directory.panes?.length > 0);
  const entry = known ?? { path, panes: isSample ? samplePanes() : [newPane('A'), newPane('B')] };
  saved.directories = [entry, ...saved.directories.filter((other) => other.path !== path)].slice(0, DIRECTORIES_KEPT);
  return saved.directories[0].panes;
}
