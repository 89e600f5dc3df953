<script setup lang="ts">
import { defineAsyncComponent } from 'vue';
import { useTransfer } from './store';

const ImportDialog = defineAsyncComponent(() => import('./ImportDialog.vue'));
const ExportDialog = defineAsyncComponent(() => import('./ExportDialog.vue'));
const store = useTransfer();
</script>

<template>
  <ImportDialog v-if="store.importing" v-bind="store.importing" @close="store.importing = null" />
  <ExportDialog v-if="store.exporting" v-bind="store.exporting" @close="store.exporting = null" />
</template>
