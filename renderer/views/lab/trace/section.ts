import type { LabSection } from '../section';
import { t } from './messages';
import TraceButton from './TraceButton.vue';

export default {
  id: 'trace',
  order: 20,
  title: () => t('trace'),
  load: () => import('./TraceSection.vue'),
  slots: { consoleToolbar: TraceButton },
} satisfies LabSection;
