<script setup lang="ts">
import { FileBox, FileX } from '@lucide/vue';
import { RovingFocusGroup, RovingFocusItem } from 'reka-ui';
import { formatBytes } from '../../shared/format';
import { useFiles } from '../../shared/inspect/client';
import { useNavigation } from '../../shared/navigation';
import SidebarSection from '../../shared/widgets/SidebarSection.vue';
import { t } from './messages';

const MOST_SHOWN = 200;

const files = useFiles();
const navigation = useNavigation();

function isShown(id: number): boolean {
  const { current } = navigation;
  return (current.view === 'tablespaces' || current.view === 'pages') && (current.space ?? files.firstSpace?.id) === id;
}
</script>

<template>
  <SidebarSection v-if="files.listing" :title="t('files')">
    <RovingFocusGroup orientation="vertical">
      <RovingFocusItem
        v-for="space in files.spaces.slice(0, MOST_SHOWN)"
        :key="space.id"
        as="button"
        class="list-item file"
        :aria-current="isShown(space.id)"
        :title="`${space.name} · ${t(space.role)}`"
        @click="navigation.go({ view: 'tablespaces', space: space.id })"
      >
        <FileBox class="faint" aria-hidden="true" />
        <span class="grow ellipsis">{{ space.name }}</span>
        <small class="faint">{{ formatBytes(space.pageCount * space.physicalPageSize) }}</small>
      </RovingFocusItem></RovingFocusGroup
    >
    <p v-if="files.spaces.length > MOST_SHOWN" class="faint file">
      {{ t('moreFiles', { n: files.spaces.length - MOST_SHOWN }) }}
    </p>
    <p v-for="{ name, problem } in files.listing.unreadable" :key="name" class="row file muted" :title="problem">
      <FileX class="refused" aria-hidden="true" /><span class="ellipsis">{{ name }}</span>
    </p>
  </SidebarSection>
</template>

<style scoped>
.file {
  gap: 5px;
  padding: 2px 8px 2px 22px;
}
button.file[aria-current='true'] {
  background-color: var(--selected);
}
.refused {
  color: var(--danger);
}
</style>
