import { Grid3x3 } from '@lucide/vue';
import type { FileAddress } from '../../../engine/format/file-list';
import { defineView } from '../../shared/view';
import FilesSection from './FilesSection.vue';
import { t } from './messages';

declare module '../../shared/address' {
  interface Places {
    tablespaces: {
      space?: number;
      page?: number;
      extent?: number;
      segment?: number;
      /** In place of `segment`: where its inode is. */
      inode?: FileAddress;
    };
  }
}

export default defineView({
  tab: {
    id: 'tablespaces',
    order: 20,
    title: () => t('title'),
    icon: Grid3x3,
    load: () => import('./TablespacesView.vue'),
  },
  slots: { sidebar: FilesSection },
});
