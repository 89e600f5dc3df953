<script setup lang="ts">
import { computed } from 'vue';

/** Paragraphs between blank lines, with `code` in backticks. It never becomes markup. */
const props = defineProps<{ text: string }>();

/** Chinese has no spaces, so a line break inside it stands for nothing. */
const BREAK_IN_CHINESE = /(?<=[\u3000-\u9fff\uff00-\uffef])\n(?=[\u3000-\u9fff\uff00-\uffef])/g;

const paragraphs = computed(() =>
  props.text.split('\n\n').map((paragraph) => paragraph.replace(BREAK_IN_CHINESE, '').split('`')),
);
</script>

<template>
  <p v-for="(pieces, at) in paragraphs" :key="at">
    <component :is="n % 2 ? 'code' : 'span'" v-for="(piece, n) in pieces" :key="n">{{ piece }}</component>
  </p>
</template>

<style scoped>
code {
  padding: 0 3px;
  border-radius: 3px;
  background: var(--surface-sunken);
}
</style>
