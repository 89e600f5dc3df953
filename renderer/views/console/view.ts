import { SquareTerminal } from '@lucide/vue';
import { defineView } from '../../shared/view';
import { t } from './messages';
import SchemaTree from './SchemaTree.vue';

export default defineView({
  tab: {
    id: 'console',
    order: 10,
    title: () => t('title'),
    icon: SquareTerminal,
    load: () => import('./ConsoleView.vue'),
    offered: ({ target }) => target?.kind !== 'file',
  },
  slots: { sidebar: SchemaTree },
});
