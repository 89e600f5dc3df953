import { SquareTerminal } from '@lucide/vue';
import { appearance } from '../../shared/preferences';
import { defineView } from '../../shared/view';
import { t } from './messages';
import SchemaTree from './SchemaTree.vue';

export default defineView({
  tab: {
    id: 'console',
    order: 10,
    title: () => t('title'),
    icon: SquareTerminal,
    async load() {
      // Monaco reads its own words, such as those of Find, once as it loads.
      if (appearance.language === 'zh') await import('monaco-editor/nls/lang/zh-cn');
      return import('./ConsoleView.vue');
    },
    offered: ({ target }) => target?.kind !== 'file',
  },
  slots: { sidebar: SchemaTree },
});
