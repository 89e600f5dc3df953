import type { LabSection } from '../section';
import type { ExperimentName } from './experiments';
import { t } from './messages';
import PowerCutButton from './PowerCutButton.vue';

declare module '../section' {
  interface LabPlace {
    /** Points at an experiment of the crash lab; the user starts it. */
    preset?: ExperimentName | 'flush-modes';
  }
}

export default {
  id: 'crash',
  order: 30,
  title: () => t('title'),
  load: () => import('./CrashSection.vue'),
  slots: { crashButtons: PowerCutButton },
} satisfies LabSection;
