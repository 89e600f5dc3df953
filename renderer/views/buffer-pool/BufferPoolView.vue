<script setup lang="ts">
import { computed } from 'vue';
import type { Places } from '../../shared/address';
import { useNavigation } from '../../shared/navigation';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import ChangeBufferSection from './ChangeBufferSection.vue';
import FlushListSection from './FlushListSection.vue';
import HashIndexSection from './HashIndexSection.vue';
import LruSection from './LruSection.vue';
import { t } from './messages';

const SECTIONS = {
  lru: LruSection,
  flushList: FlushListSection,
  changeBuffer: ChangeBufferSection,
  hashIndex: HashIndexSection,
};

const props = defineProps<{ place: Places['bufferPool'] }>();
const navigation = useNavigation();
const section = computed({
  get: () => props.place.section ?? 'lru',
  set: (name) => navigation.go({ view: 'bufferPool', section: name }),
});
const options = computed(() =>
  (Object.keys(SECTIONS) as (keyof typeof SECTIONS)[]).map((value) => ({ value, label: t(value) })),
);
</script>

<template>
  <div class="column grow">
    <div class="toolbar"><SegmentedControl v-model="section" :label="t('title')" :options="options" /></div>
    <component :is="SECTIONS[section]" />
  </div>
</template>
