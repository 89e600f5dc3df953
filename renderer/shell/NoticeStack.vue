<script setup lang="ts">
import { X } from '@lucide/vue';
import { notices } from '../shared/notices';
import { t } from '../shared/shared-messages';
import IconButton from '../shared/widgets/IconButton.vue';
</script>

<template>
  <div class="notices stack" aria-live="polite">
    <div v-for="notice in notices" :key="notice.text" class="callout row" :class="notice.tone">
      <span class="grow">{{ notice.text }}</span>
      <IconButton :icon="X" :label="t('close')" @click="notices.delete(notice)" />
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
