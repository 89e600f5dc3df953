<script setup lang="ts">
import { PowerOff } from '@lucide/vue';
import { computed, defineAsyncComponent } from 'vue';
import { useHost } from '../shared/host-store';
import { useNavigation } from '../shared/navigation';
import type { Tab } from '../shared/view';
import EmptyState from '../shared/widgets/EmptyState.vue';
import { t } from './messages';

const props = defineProps<{ tab: Tab }>();
const host = useHost();
const navigation = useNavigation();
const content = defineAsyncComponent(props.tab.load);
const place = computed(() => {
  const { view, ...rest } = navigation.latest.get(props.tab.id) ?? { view: props.tab.id };
  return rest;
});
</script>

<template>
  <section class="pane column" role="tabpanel" :aria-label="tab.title()" :data-pane="tab.id">
    <component :is="content" v-if="host.running || !tab.needsEngine" :place="place" />
    <EmptyState v-else-if="host.status.phase === 'starting'" class="appear-late" :title="t('startingEngine')" />
    <EmptyState v-else :icon="PowerOff" :title="t('needsEngine')" :hint="t('needsEngineHint')" />
  </section>
</template>

<style scoped>
/* Views lay themselves out by this width, which is small beside the console. */
.pane {
  container: pane / inline-size;
  overflow: hidden;
}
</style>
