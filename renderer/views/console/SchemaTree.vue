<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import { TreeItem, TreeRoot } from 'reka-ui';
import { computed, ref, watch } from 'vue';
import type sampleArea from '../../../main/host/api/sample';
import { areaClient } from '../../shared/api';
import { useHost } from '../../shared/host-store';
import { useNavigation } from '../../shared/navigation';
import SidebarSection from '../../shared/widgets/SidebarSection.vue';
import { t } from './messages';
import { schemaNodes, type SchemaNode } from './schema-nodes';
import SchemaMenu from './SchemaMenu.vue';
import { useConsole } from './store';

/** A database with more tables than this starts folded. */
const FEW_TABLES = 40;

const sample = areaClient<typeof sampleArea>('sample');
const host = useHost();
const store = useConsole();
const navigation = useNavigation();
const nodes = computed(() => schemaNodes(store.databases ?? []));
const expanded = ref<string[]>([]);
const menuOf = ref<string | null>(null);
const seen = new Set<string>();

watch(
  nodes,
  (databases) => {
    for (const { key, children = [] } of databases) {
      if (!seen.has(key) && children.length <= FEW_TABLES) expanded.value = [...expanded.value, key];
      seen.add(key);
    }
  },
  { immediate: true },
);

async function runInConsole(text: string): Promise<void> {
  store.reveal();
  await store.run(store.active.name, { text });
}

async function activate({ to, table, key }: SchemaNode): Promise<void> {
  if (to) navigation.go(to);
  else if (table) await runInConsole(`SELECT * FROM ${key} LIMIT 1000`);
}

async function loadSample(): Promise<void> {
  const database = await sample.load();
  for (const pane of store.panes) pane.database ??= database;
}
</script>

<template>
  <SidebarSection v-if="host.status.phase !== 'readOnly'" :title="t('schemas')">
    <p v-if="!host.running" class="faint note">{{ t('schemasOffline') }}</p>
    <div v-else-if="store.databases?.length === 0" class="note">
      <p class="faint">{{ t('noSchemas') }}</p>
      <button @click="loadSample">{{ t('loadSample') }}</button>
    </div>
    <TreeRoot
      v-else
      v-slot="{ flattenItems }"
      v-model:expanded="expanded"
      class="tree"
      :items="nodes"
      :get-key="(node) => node.key"
      :aria-label="t('schemas')"
    >
      <TreeItem
        v-for="{ _id, bind, level, value: node } in flattenItems"
        v-slot="{ isExpanded }"
        :key="_id"
        v-bind="bind"
        class="node row"
        :style="{ paddingLeft: `${level * 12 - 6}px` }"
        :title="node.detail"
        @click="node.to && activate(node)"
        @dblclick="activate(node)"
        @keydown.enter.self="activate(node)"
        @contextmenu.prevent="menuOf = node.key"
      >
        <ChevronRight class="faint" :class="{ open: isExpanded, leaf: !node.children }" />
        <component :is="node.icon" class="muted" />
        <span class="ellipsis name">{{ node.label }}</span>
        <span class="faint grow ellipsis detail">{{ node.detail }}</span>
        <SchemaMenu
          v-if="node.database"
          :node="node"
          :open="menuOf === node.key"
          @update:open="menuOf = $event ? node.key : null"
          @run="runInConsole"
          @rows="activate(node)"
        />
      </TreeItem>
    </TreeRoot>
  </SidebarSection>
</template>

<style scoped>
.note {
  display: grid;
  justify-items: start;
  gap: 6px;
  padding: 4px 10px 6px 23px;
}
.tree {
  margin: 0;
  padding: 0;
}
.node {
  gap: 4px;
  height: 24px;
  padding-right: 4px;
  cursor: default;
  user-select: none;
}
.node:hover {
  background: var(--hover);
}
.node:not(:hover, :focus-within) :deep(button:not([aria-expanded='true'])) {
  opacity: 0;
}
.detail {
  font-size: 11.5px;
  text-align: right;
}
.open {
  rotate: 90deg;
}
.leaf {
  visibility: hidden;
}
</style>
