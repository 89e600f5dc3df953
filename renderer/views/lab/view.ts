import { FlaskConical } from '@lucide/vue';
import { defineMessages } from '../../shared/messages';
import { defineView } from '../../shared/view';
import type { LabPlace } from './section';
import { SECTIONS } from './sections';

declare module '../../shared/address' {
  interface Places {
    lab: LabPlace;
  }
}

const t = defineMessages({ title: ['Lab', '实验室'] });

export default defineView({
  tab: { id: 'lab', order: 80, title: () => t('title'), icon: FlaskConical, load: () => import('./LabView.vue') },
  parts: SECTIONS,
});
