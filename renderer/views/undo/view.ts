import { History } from '@lucide/vue';
import type { RowAddress } from '../../../engine/inspect/row-address';
import { defineView } from '../../shared/view';
import { t } from './messages';

declare module '../../shared/address' {
  interface Places {
    undo: {
      /** A rollback segment, by its header page. */
      segment?: { space: number; page: number };
      /** An undo log or record: `page` and `offset`, in the tablespace `space` or in that of rollback segment `rseg`. */
      space?: number;
      rseg?: number;
      page?: number;
      offset?: number;
      /** The logs of a transaction that has not ended. */
      trx?: number;
      /** A row's versions. The key may also be text, as a user types it; while it is empty, the view asks for one. */
      row?: Omit<RowAddress, 'key'> & { key: string[] | string };
    };
  }
}

export default defineView({
  tab: {
    id: 'undo',
    order: 50,
    title: () => t('title'),
    icon: History,
    load: () => import('./UndoView.vue'),
  },
});
