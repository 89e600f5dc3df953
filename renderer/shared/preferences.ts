import { computed, reactive, ref, watchEffect } from 'vue';
import { language, type Language } from './messages';
import { remember } from './remembered';

export const appearance = reactive({
  theme: 'system' as 'system' | 'light' | 'dark',
  language: (navigator.language.startsWith('zh') ? 'zh' : 'en') as Language,
  sidebar: true,
  /** Whether the console stays on screen beside the other views. */
  beside: false,
  /** Two panes, or a narrow window, leave the sidebar little room, so it is then chosen apart. */
  sidebarWhenCramped: innerWidth >= 1800,
  sidebarWidth: 224,
  detailsWidth: 300,
  consoleWidth: 500,
  editorHeight: 230,
});

const darkQuery = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = ref(darkQuery.matches);
darkQuery.addEventListener('change', () => (systemIsDark.value = darkQuery.matches));

export const theme = computed(() => {
  if (appearance.theme !== 'system') return appearance.theme;
  return systemIsDark.value ? 'dark' : 'light';
});

export async function loadPreferences(): Promise<void> {
  watchEffect(
    () => {
      document.documentElement.dataset.theme = theme.value;
      document.documentElement.lang = appearance.language === 'zh' ? 'zh-Hans' : 'en';
      language.value = appearance.language;
    },
    { flush: 'sync' },
  );
  await remember('appearance', appearance);
}
