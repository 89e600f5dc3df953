import type { Step } from '../../../../engine/lab/trace/steps';
import { explain } from '../../../shared/inspect/glossary/glossary';
import { kindName } from '../../../shared/page-kinds';
import { lockPhrase, modeText, reasonSentence } from '../../locks/sentences';
import { t } from './messages';

const PURPOSES_IN_TITLE = 2;

export function stepTitle(step: Step): string {
  switch (step.kind) {
    case 'statement':
      return step.sql;
    case 'read':
      return t(step.fromDisk ? 'readDisk' : 'read');
    case 'lock':
      return `${t(step.fact.waiting ? 'waits' : 'lock')} ${modeText(step.fact)}`;
    case 'mtr': {
      const named =
        step.purposes.length > 1 ? step.purposes.filter((purpose) => purpose !== 'new-page') : step.purposes;
      return (
        named
          .slice(0, PURPOSES_IN_TITLE)
          .map((purpose) => t(purpose))
          .join(' + ') || t('bookkeeping')
      );
    }
    case 'record':
      return step.type.replace('MLOG_', '');
    case 'end':
      return t(step.error ? 'failed' : 'done');
  }
}

export function stepGist(step: Step): string {
  if (step.kind === 'lock') return step.fact.record ? (step.fact.record.key ?? 'supremum') : step.fact.table;
  if (step.kind === 'read') return kindName(step.page.kind);
  if (step.kind === 'mtr') return step.summary || (step.recordCount > 1 ? t('records', { n: step.recordCount }) : '');
  if (step.kind === 'end') return step.error ?? (step.affectedRows > 0 ? t('affected', { n: step.affectedRows }) : '');
  return step.kind === 'record' ? step.summary : '';
}

export function stepSentences(step: Step): string[] {
  switch (step.kind) {
    case 'statement':
      return [t('statementNote')];
    case 'read':
      return [t(step.fromDisk ? 'readDiskNote' : 'readNote')];
    case 'lock':
      return [t(step.fact.waiting ? 'waitsFor' : 'takes', { lock: lockPhrase(step.fact) }), reasonSentence(step.fact)];
    case 'mtr': {
      const notes = step.purposes.slice(0, PURPOSES_IN_TITLE).map((purpose) => t(`${purpose}Note`));
      return [...(notes.length > 0 ? notes : [t('bookkeepingNote')]), ...(step.recordCount > 1 ? [t('mtrNote')] : [])];
    }
    case 'record':
      return [explain(step.type) ?? ''];
    case 'end':
      return [
        ...(step.error ? [step.error] : []),
        t(step.durable === null ? 'noRedo' : step.durable ? 'durable' : 'notDurable'),
      ];
  }
}
