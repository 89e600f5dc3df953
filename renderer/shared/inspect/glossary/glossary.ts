// Every field explains itself in a sentence. InnoDB's own names are shown as they are; ours are translated.
import { defineMessages } from '../../messages';
import { RECORD_NOTES } from './record-notes';
import { REDO_NOTES } from './redo-notes';
import { SPACE_NOTES } from './space-notes';
import { TITLES } from './titles';
import { UNDO_NOTES } from './undo-notes';

export type Sentences = Record<string, readonly [english: string, chinese: string]>;

const NOTES: Sentences = { ...SPACE_NOTES, ...RECORD_NOTES, ...UNDO_NOTES, ...REDO_NOTES };
const note = defineMessages(NOTES);
const title = defineMessages(TITLES);

export const partTitle = ({ name }: { name: string }): string => (name in TITLES ? title(name) : name);

/** A redo type for compact pages does what its redundant twin does. */
export function explain(name: string): string | undefined {
  const key = name.replace('MLOG_COMP_', 'MLOG_');
  return key in NOTES ? note(key) : undefined;
}
