<script setup lang="ts">
import type { ExtentList } from '../../../engine/inspect/segments';
import { explain } from '../../shared/inspect/glossary/glossary';
import AddressLink from '../../shared/widgets/AddressLink.vue';

/** Each list's extents in the list's own order, shaded by how full they are. */
defineProps<{ space: number; lists: ExtentList[] }>();
</script>

<template>
  <div v-for="list in lists" :key="list.name" :data-list="list.name">
    <h3 class="mono">
      {{ list.name }} <span class="faint">{{ list.length }}</span>
    </h3>
    <p class="faint note">{{ explain(list.name) }}</p>
    <div class="extents scroll">
      <AddressLink
        v-for="{ extent, used } in list.extents"
        :key="extent"
        class="mono extent"
        :style="{ '--used': `${(100 * used.filter(Boolean).length) / used.length}%` }"
        :title="`${used.filter(Boolean).length} / ${used.length}`"
        :to="{ view: 'tablespaces', space, extent }"
        >{{ extent }}</AddressLink
      >
      <span v-if="list.length > list.extents.length && !list.problem">…</span>
    </div>
    <p v-if="list.problem" class="callout danger">{{ list.problem }}</p>
  </div>
</template>

<style scoped>
h3 {
  font-size: 12px;
}
.note {
  font-size: 12px;
}
.extents {
  display: flex;
  flex-wrap: wrap;
  gap: 2px;
  max-height: 110px;
  margin-top: 3px;
}
.extent {
  min-width: 32px;
  padding: 0 3px;
  border-radius: 3px;
  background: linear-gradient(90deg, var(--selected) var(--used), transparent 0);
  box-shadow: inset 0 0 0 1px var(--border-strong);
  text-align: center;
}
</style>
