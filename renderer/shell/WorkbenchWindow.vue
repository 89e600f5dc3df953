<script setup lang="ts">
import { Unplug } from '@lucide/vue';
import { computed, useTemplateRef, watchEffect } from 'vue';
import { onCommands } from '../shared/commands';
import { useHost } from '../shared/host-store';
import { appearance } from '../shared/preferences';
import { linkState } from '../shared/transport';
import { useSize } from '../shared/use-size';
import EmptyState from '../shared/widgets/EmptyState.vue';
import SplitHandle from '../shared/widgets/SplitHandle.vue';
import ViewSlot from '../shared/widgets/ViewSlot.vue';
import DropZone from './DropZone.vue';
import LsnBar from './LsnBar.vue';
import { t } from './messages';
import NoticeStack from './NoticeStack.vue';
import TargetBanner from './TargetBanner.vue';
import TitleBar from './TitleBar.vue';
import ViewArea from './ViewArea.vue';
import WelcomePage from './WelcomePage.vue';

const NARROW_WINDOW = 1100;

const host = useHost();

const size = useSize(useTemplateRef('frame'));
const sidebar = computed(() => {
  const isBeside = appearance.beside && host.status.target?.kind === 'directory';
  return isBeside || (size.width || innerWidth) < NARROW_WINDOW ? 'sidebarWhenCramped' : 'sidebar';
});

onCommands({ toggleSidebar: () => (appearance[sidebar.value] = !appearance[sidebar.value]) });
watchEffect(() => (document.title = [host.status.target?.name, 'Innoscope'].filter(Boolean).join(' · ')));
</script>

<template>
  <div ref="frame" class="window column">
    <EmptyState v-if="linkState === 'lost'" :icon="Unplug" :title="t('linkLost')" :hint="t('linkLostHint')" />
    <EmptyState
      v-else-if="linkState === 'refused'"
      :icon="Unplug"
      :title="t('linkRefused')"
      :hint="t('linkRefusedHint')"
    />
    <template v-else>
      <TitleBar />
      <TargetBanner />
      <div v-if="host.status.target" class="middle grow">
        <nav
          v-show="appearance[sidebar]"
          class="sidebar scroll"
          :aria-label="t('sidebar')"
          :style="{ width: `${appearance.sidebarWidth}px` }"
        >
          <ViewSlot name="sidebar" />
        </nav>
        <SplitHandle
          v-if="appearance[sidebar]"
          v-model="appearance.sidebarWidth"
          :label="t('sidebar')"
          :min="150"
          :max="480"
        />
        <ViewArea />
        <SplitHandle
          v-model="appearance.detailsWidth"
          class="details-handle"
          :label="t('details')"
          :min="220"
          :max="640"
          reverse
        />
        <aside
          id="details"
          class="scroll"
          :aria-label="t('details')"
          :style="{ width: `${appearance.detailsWidth}px` }"
        />
      </div>
      <WelcomePage v-else />
      <ViewSlot name="dock" />
      <LsnBar />
      <ViewSlot name="overlay" />
      <DropZone />
      <NoticeStack />
    </template>
  </div>
</template>

<style scoped>
.window {
  height: 100%;
}
.middle {
  display: flex;
}
.sidebar,
#details {
  flex: none;
  max-width: 35vw;
  background: var(--surface-chrome);
}
#details:not(:has(> *)),
.details-handle:not(:has(+ #details > *)) {
  display: none;
}
</style>
