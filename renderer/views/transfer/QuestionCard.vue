<script setup lang="ts">
import type { Question } from '../../../engine/transfer/options';
import { type Answer, answerLabel } from './answers';
import { t } from './messages';

defineProps<{ question: Question }>();
const emit = defineEmits<{ answer: [answer: Answer] }>();
</script>

<template>
  <div class="callout warning" role="group" :aria-label="t(question.option)">
    <p>{{ t(question.column === null ? 'question' : 'columnQuestion', { ...question }) }}</p>
    <div class="row choices">
      <button v-for="{ answer, reading } in question.choices" :key="String(answer)" @click="emit('answer', answer)">
        {{ answerLabel(question.option, answer) }}
        <span v-if="question.option !== 'header'" class="mono muted ellipsis">{{ reading }}</span>
      </button>
    </div>
  </div>
</template>

<style scoped>
.choices {
  flex-wrap: wrap;
  margin-top: 6px;
}
button {
  max-width: 100%;
  gap: 8px;
}
</style>
