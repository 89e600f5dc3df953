import { LockKeyhole } from '@lucide/vue';
import { defineView } from '../../shared/view';
import { t } from './messages';

declare module '../../shared/address' {
  interface Places {
    locks: {
      /** A connection's name: its locks are picked out. */
      holder?: string;
      /** A past deadlock, counted back from the latest, which is 0. */
      deadlock?: number;
    };
  }
}

export default defineView({
  tab: {
    id: 'locks',
    order: 60,
    title: () => t('title'),
    icon: LockKeyhole,
    load: () => import('./LocksView.vue'),
    needsEngine: true,
  },
});
