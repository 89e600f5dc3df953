import { LifeBuoy } from '@lucide/vue';
import { defineView } from '../../shared/view';
import { t } from './messages';

declare module '../../shared/address' {
  interface Places {
    dump: {
      /** `database.table` */
      table?: string;
    };
  }
}

export default defineView({
  tab: {
    id: 'dump',
    order: 35,
    title: () => t('title'),
    icon: LifeBuoy,
    load: () => import('./DumpView.vue'),
    offered: ({ phase }) => phase === 'readOnly' || phase === 'dead',
  },
});
