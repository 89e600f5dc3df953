import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { useHost } from './shared/host-store';
import { notifyError } from './shared/notices';
import { loadPreferences } from './shared/preferences';
import type { ViewModule } from './shared/view';
import { registerViews } from './shared/view-registry';
import WorkbenchWindow from './shell/WorkbenchWindow.vue';

registerViews(Object.values(import.meta.glob<ViewModule>('./views/*/view.ts', { eager: true, import: 'default' })));

const app = createApp(WorkbenchWindow).use(createPinia());

// A failed action, such as a call that the host refused, is shown to the user wherever it was started.
app.config.errorHandler = (error) => {
  if (error instanceof TypeError || error instanceof RangeError) console.error(error);
  notifyError(error);
};
addEventListener('unhandledrejection', (event) => {
  // Monaco rejects with this whenever it drops a suggestion in flight.
  if (event.reason?.name === 'Canceled') event.preventDefault();
  else notifyError(event.reason);
});

// The store must listen before the host's first message arrives.
useHost();
void loadPreferences().finally(() => app.mount('#app'));
