import { ScrollText } from '@lucide/vue';
import { defineView } from '../../shared/view';
import { t } from './messages';

declare module '../../shared/address' {
  interface Places {
    redo: {
      /** Selects the record that ends at this LSN or spans it. Without it the view follows the log's end. */
      lsn?: number;
      /** The rest filter the list. */
      space?: number;
      page?: number;
      table?: string;
      type?: string;
    };
  }
}

export default defineView({
  tab: {
    id: 'redo',
    order: 40,
    title: () => t('title'),
    icon: ScrollText,
    load: () => import('./RedoView.vue'),
  },
});
