<script setup lang="ts">
import { Code, Database, Ellipsis, Grid3x3, ListTree, Rows3 } from '@lucide/vue';
import { computed } from 'vue';
import { useNavigation } from '../../shared/navigation';
import DropMenu from '../../shared/widgets/DropMenu.vue';
import IconButton from '../../shared/widgets/IconButton.vue';
import MenuItem from '../../shared/widgets/MenuItem.vue';
import ViewSlot from '../../shared/widgets/ViewSlot.vue';
import { t } from './messages';
import type { SchemaNode } from './schema-nodes';

const { node } = defineProps<{ node: SchemaNode }>();
const emit = defineEmits<{ run: [sql: string]; rows: [] }>();
const open = defineModel<boolean>('open');
const navigation = useNavigation();
const root = computed(() => node.table?.indexes[0]?.root);
</script>

<template>
  <DropMenu v-model:open="open">
    <template #trigger>
      <IconButton
        tabindex="-1"
        :icon="Ellipsis"
        :label="t('actionsOf', { name: node.label })"
        @click.stop
        @dblclick.stop
      />
    </template>
    <template v-if="node.table">
      <MenuItem :icon="Rows3" @select="emit('rows')">{{ t('selectRows') }}</MenuItem>
      <MenuItem :icon="Code" @select="emit('run', `SHOW CREATE TABLE ${node.key}`)">{{ t('showCreate') }}</MenuItem>
    </template>
    <MenuItem v-else :icon="Database" @select="emit('run', `USE ${node.key}`)">{{ t('use') }}</MenuItem>
    <template v-if="root">
      <MenuItem :icon="ListTree" @select="navigation.go({ view: 'pages', ...root })">{{ t('showTree') }}</MenuItem>
      <MenuItem :icon="Grid3x3" @select="navigation.go({ view: 'tablespaces', space: root.space })">{{
        t('showSpace')
      }}</MenuItem>
    </template>
    <ViewSlot name="schemaMenu" :given="{ database: node.database!.name, table: node.table?.name }" />
  </DropMenu>
</template>
