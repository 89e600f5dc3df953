import type { StartupEvent } from '../../../../engine/storage/storage';
import type { Address } from '../../../shared/address';
import { counted } from '../../../shared/counted';
import { formatBytes, formatCount } from '../../../shared/format';
import { t } from './messages';

export interface StepText {
  title: string;
  text: string;
  link?: { label: string; to: Address };
}

const lsnLink = (lsn: number): StepText['link'] => ({ label: `LSN ${formatCount(lsn)}`, to: { view: 'redo', lsn } });

const pageLink = (event: { path: string; spaceId: number; pageNo: number }): StepText['link'] => ({
  label: `${event.path}:${event.pageNo}`,
  to: { view: 'pages', space: event.spaceId, page: event.pageNo },
});

export function stepText(event: StartupEvent): StepText {
  switch (event.kind) {
    case 'checkpoint-chosen': {
      const both = event.checkpoints.map((one) =>
        one ? t('checkpointOf', { number: one.number, lsn: formatCount(one.lsn) }) : t('checkpointInvalid'),
      );
      const title = t(event.kind, { number: event.chosen.number });
      return { title, text: t('checkpointText', { both: both.join(', ') }), link: lsnLink(event.chosen.lsn) };
    }
    case 'log-scanned': {
      const values = {
        groups: counted(event.groups, 'wholeGroup'),
        records: counted(event.records, 'redoRecord'),
        ending: t(event.ending),
      };
      return { title: t(event.kind), text: t('scanText', values), link: lsnLink(event.endLsn) };
    }
    case 'group-dropped':
      return {
        title: t(event.kind),
        text: t('droppedText', { size: formatBytes(event.bytes) }),
        link: lsnLink(event.startLsn),
      };
    case 'file-renamed':
      return { title: t(event.kind), text: `${event.from} → ${event.to}` };
    case 'page-restored':
      return { title: t(event.kind), text: t('restoredText', { slot: event.slot }), link: pageLink(event) };
    case 'records-grouped':
      return {
        title: t(event.kind),
        text: t('groupedText', { records: counted(event.records, 'redoRecord'), pages: counted(event.pages, 'page') }),
      };
    case 'page-recovered': {
      const text = t('pageText', {
        before: formatCount(event.lsnBefore),
        applied: counted(event.applied, 'redoRecord'),
        skipped: event.skipped,
      });
      return { title: t(event.applied > 0 ? event.kind : 'pageUpToDate'), text, link: pageLink(event) };
    }
    case 'transactions-found': {
      const list = event.transactions.map(({ id }) => id).join(', ');
      return { title: t(event.kind), text: list ? t('foundText', { list }) : t('foundNone') };
    }
    case 'transaction-undone':
      return { title: t(event.kind, { id: event.id }), text: t('undoneText', { n: event.undoRecords }) };
  }
}
