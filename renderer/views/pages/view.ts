import { FileDigit } from '@lucide/vue';
import { defineView } from '../../shared/view';
import { t } from './messages';

declare module '../../shared/address' {
  interface Places {
    pages: {
      space?: number;
      page?: number;
      /** Any byte; a record's origin selects the whole record. */
      offset?: number;
      /** In place of `offset`: a record by its heap number. */
      heapNo?: number;
      /** Shows the page in its B+tree, and with `key` the path of a search. */
      tree?: boolean;
      key?: string;
    };
  }
}

export default defineView({
  tab: { id: 'pages', order: 30, title: () => t('title'), icon: FileDigit, load: () => import('./PagesView.vue') },
});
