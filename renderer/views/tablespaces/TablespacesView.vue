<script setup lang="ts">
import { computed } from 'vue';
import type { Places } from '../../shared/address';
import { useHost } from '../../shared/host-store';
import { inspect, useFiles } from '../../shared/inspect/client';
import NoFiles from '../../shared/inspect/NoFiles.vue';
import SpaceSelect from '../../shared/inspect/SpaceSelect.vue';
import { useNavigation } from '../../shared/navigation';
import { useLive } from '../../shared/use-live';
import LiveContent from '../../shared/widgets/LiveContent.vue';
import SpaceExplorer from './SpaceExplorer.vue';

const props = defineProps<{ place: Places['tablespaces'] }>();
const files = useFiles();
const host = useHost();
const navigation = useNavigation();
const spaceId = computed(() => props.place.space ?? files.firstSpace?.id);
const space = useLive(() => (spaceId.value === undefined ? null : { space: spaceId.value }), inspect.space);
</script>

<template>
  <NoFiles v-if="spaceId === undefined" />
  <div v-else class="column grow">
    <div class="toolbar">
      <SpaceSelect :model-value="spaceId" @update:model-value="navigation.go({ view: 'tablespaces', space: $event })" />
      <div id="map-tools" class="tools" />
    </div>
    <LiveContent v-slot="{ data }" :of="space">
      <SpaceExplorer
        :key="`${data.info.id}:${host.status.generation}`"
        :space="data"
        :place="data.info.id === spaceId ? place : {}"
      />
    </LiveContent>
  </div>
</template>

<style scoped>
.tools {
  display: contents;
}
</style>
