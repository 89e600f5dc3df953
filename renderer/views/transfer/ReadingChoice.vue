<script setup lang="ts">
import { computed } from 'vue';
import type { AskedOption } from '../../../engine/transfer/options';
import { type Answer, answerLabel, ANSWERS } from './answers';
import { t } from './messages';

/** Without a value, the setting is left to detection, which found `detected`. */
const { option, detected = null } = defineProps<{ option: AskedOption; detected?: Answer | null }>();
const model = defineModel<Answer | undefined>({ default: undefined });
const answers = computed(() => [...new Set([...ANSWERS[option], model.value ?? ANSWERS[option][0]])]);
</script>

<template>
  <label class="column">
    <span class="muted">{{ t(option) }}</span>
    <select v-model="model">
      <option :value="undefined">
        {{
          detected === null || model !== undefined
            ? t('detect')
            : t('detected', { value: answerLabel(option, detected) })
        }}
      </option>
      <option v-for="answer in answers" :key="String(answer)" :value="answer">{{ answerLabel(option, answer) }}</option>
    </select>
  </label>
</template>
