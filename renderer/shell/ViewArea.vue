<script setup lang="ts">
import { ArrowLeft, ArrowRight, Columns2 } from '@lucide/vue';
import { TabsList, TabsRoot, TabsTrigger } from 'reka-ui';
import { computed, nextTick, ref, watch } from 'vue';
import type { Address, ViewId } from '../shared/address';
import { keyLabel, onCommands, runCommand } from '../shared/commands';
import { useHost } from '../shared/host-store';
import { useNavigation } from '../shared/navigation';
import { appearance } from '../shared/preferences';
import { allTabs } from '../shared/view-registry';
import IconButton from '../shared/widgets/IconButton.vue';
import SplitHandle from '../shared/widgets/SplitHandle.vue';
import { t } from './messages';
import { useShortcuts } from './shortcuts';
import ViewPane from './ViewPane.vue';

const host = useHost();
const navigation = useNavigation();
const tabs = computed(() =>
  allTabs().filter(
    (tab) => (tab.offered?.(host.status) ?? true) && !(tab.needsEngine && host.status.phase === 'readOnly'),
  ),
);
const consoleTab = computed(() => tabs.value.find(({ id }) => id === 'console'));
const current = computed(() => navigation.current.view);
const isBeside = computed(() => appearance.beside && consoleTab.value !== undefined);
const showsConsole = computed(() => isBeside.value || current.value === 'console');

/** The view that was last shown other than the console: the one that stays beside it. */
const lastExplorer = ref<ViewId>();
const explorer = computed(() => {
  if (current.value === 'console' && !isBeside.value) return undefined;
  const others = tabs.value.filter(({ id }) => id !== 'console');
  return others.find(({ id }) => id === lastExplorer.value) ?? others.at(0);
});

watch(current, (view) => view !== 'console' && (lastExplorer.value = view), { immediate: true });
watch(
  [() => host.status.target?.path, () => host.status.phase === 'readOnly'],
  ([, readOnly]) => {
    // The lab moves between directories itself, and stays on screen as it does.
    const first = tabs.value.find((tab) => !readOnly || tab.id !== 'console')?.id ?? 'console';
    navigation.reset(current.value === 'lab' && !readOnly ? navigation.current : ({ view: first } as Address));
  },
  { immediate: true },
);
onCommands({
  back: navigation.back,
  forward: navigation.forward,
  toggleBeside: () => (appearance.beside = !appearance.beside),
});
useShortcuts(async (position) => {
  const id = tabs.value.at(position)?.id;
  if (!id) return;
  navigation.show(id);
  await nextTick();
  // The keyboard comes along: into the console's editor, or else onto the view's tab.
  const editor = document.querySelector<HTMLElement>(`[data-pane="${id}"] .monaco-editor [role="textbox"]`);
  (editor ?? document.querySelector<HTMLElement>(`[data-view="${id}"]`))?.focus();
});
</script>

<template>
  <main class="column grow">
    <div class="strip row">
      <IconButton :disabled="!navigation.canGoBack" :icon="ArrowLeft" :label="t('back')" @click="navigation.back" />
      <IconButton
        :disabled="!navigation.canGoForward"
        :icon="ArrowRight"
        :label="t('forward')"
        @click="navigation.forward"
      />
      <TabsRoot class="grow" :model-value="current" @update:model-value="navigation.show($event as ViewId)">
        <TabsList class="tabs" :aria-label="t('views')">
          <TabsTrigger
            v-for="tab in tabs"
            :key="tab.id"
            class="tab"
            :class="{ shown: tab.id === 'console' ? showsConsole : tab === explorer }"
            :value="tab.id"
            :data-view="tab.id"
            :title="tab.title()"
          >
            <component :is="tab.icon" aria-hidden="true" /><span class="ellipsis">{{ tab.title() }}</span>
          </TabsTrigger>
        </TabsList>
      </TabsRoot>
      <IconButton
        v-if="consoleTab"
        :aria-pressed="appearance.beside"
        :icon="Columns2"
        :label="t('beside')"
        :title="`${t('besideHint')} (${keyLabel('Mod+\\')})`"
        @click="runCommand('toggleBeside')"
      />
    </div>
    <div class="panes grow">
      <!-- The console stays mounted, so that its editors keep their undo history and scroll position. -->
      <ViewPane
        v-if="consoleTab"
        v-show="showsConsole"
        :tab="consoleTab"
        :class="explorer ? 'narrow' : 'grow'"
        :style="explorer && { width: `${appearance.consoleWidth}px` }"
      />
      <SplitHandle
        v-if="showsConsole && explorer"
        v-model="appearance.consoleWidth"
        :label="t('consoleWidth')"
        :min="320"
        :max="1400"
      />
      <ViewPane v-if="explorer" :key="`${explorer.id} ${host.status.target?.path}`" class="grow" :tab="explorer" />
    </div>
  </main>
</template>

<style scoped>
.strip {
  container: strip / inline-size;
  flex: none;
  gap: 2px;
  padding: 0 8px 0 6px;
  border-bottom: 1px solid var(--border);
}
.tabs {
  display: flex;
  margin-left: 4px;
}
.tab {
  flex: 0 1 auto;
  min-width: 0;
  height: 34px;
  padding: 0 10px;
  border: 0;
  border-radius: 0;
  background-color: transparent;
  color: var(--text-muted);
}
.tab.shown {
  flex-shrink: 0;
  box-shadow: inset 0 -2px var(--accent);
  color: var(--text);
}
/* Short of room, the tabs give up their icons, and then keep only those. */
@container strip (600px <= width < 840px) {
  .tab {
    padding: 0 7px;
  }
  .tab > .lucide {
    display: none;
  }
}
@container strip (width < 600px) {
  .tab:not(.shown) > span {
    display: none;
  }
}
.panes {
  display: flex;
}
.narrow {
  flex: none;
  max-width: 62%;
}
</style>
