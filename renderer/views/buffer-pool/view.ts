import { MemoryStick } from '@lucide/vue';
import { defineView } from '../../shared/view';
import { t } from './messages';

declare module '../../shared/address' {
  interface Places {
    bufferPool: {
      section?: 'lru' | 'flushList' | 'changeBuffer' | 'hashIndex';
    };
  }
}

export default defineView({
  tab: {
    id: 'bufferPool',
    order: 70,
    title: () => t('title'),
    icon: MemoryStick,
    load: () => import('./BufferPoolView.vue'),
    needsEngine: true,
  },
});
