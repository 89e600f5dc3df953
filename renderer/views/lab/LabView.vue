<script setup lang="ts">
import { computed, defineAsyncComponent } from 'vue';
import { useNavigation } from '../../shared/navigation';
import SegmentedControl from '../../shared/widgets/SegmentedControl.vue';
import type { LabPlace } from './section';
import { SECTIONS } from './sections';
import view from './view';

const contents = new Map(SECTIONS.map(({ id, load }) => [id, defineAsyncComponent(load)]));

const props = defineProps<{ place: LabPlace }>();
const navigation = useNavigation();
const section = computed({
  get: () => props.place.section ?? SECTIONS[0]?.id,
  set: (id) => navigation.go({ view: 'lab', section: id }),
});
const options = computed(() => SECTIONS.map(({ id, title }) => ({ value: id, label: title() })));
</script>

<template>
  <div class="column grow">
    <div class="toolbar"><SegmentedControl v-model="section" :label="view.tab!.title()" :options="options" /></div>
    <component :is="contents.get(section)" :place="place" />
  </div>
</template>
