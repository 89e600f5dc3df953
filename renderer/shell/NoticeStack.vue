<script setup lang="ts">
import { X } from '@lucide/vue';
import { notices } from '../shared/notices';
import { t } from '../shared/shared-messages';
</script>

<template>
  <div class="notices stack" aria-live="polite">
    <div v-for="notice in notices" :key="notice.text" class="callout row" :class="notice.tone">
      <span class="grow">{{ notice.text }}</span>
      <button class="quiet icon" :aria-label="t('close')" @click="notices.delete(notice)"><X /></button>
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  right: 14px;
  bottom: 42px;
  z-index: 25;
  max-width: 460px;
}
.callout {
  box-shadow: var(--shadow);
}
</style>
