import type { LabSection } from '../section';
import LessonDock from './LessonDock.vue';
import LessonList from './LessonList.vue';
import { t } from './messages';
import RecordingBadge from './RecordingBadge.vue';

export default {
  id: 'lessons',
  order: 10,
  title: () => t('title'),
  load: () => import('./LessonsSection.vue'),
  slots: { sidebar: LessonList, dock: LessonDock, toolbar: RecordingBadge },
} satisfies LabSection;
