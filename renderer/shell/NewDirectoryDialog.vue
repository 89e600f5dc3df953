<script setup lang="ts">
import { ref } from 'vue';
import { errorText } from '../shared/api';
import { workspace } from '../shared/host-store';
import { desktop } from '../shared/transport';
import ModalDialog from '../shared/widgets/ModalDialog.vue';
import { t } from './messages';

defineProps<{ parent: string }>();
const emit = defineEmits<{ close: [] }>();
const name = ref('');
const problem = ref('');
const busy = ref(false);

async function finish(opening: Promise<void>): Promise<void> {
  busy.value = true;
  try {
    await opening;
    emit('close');
  } catch (error) {
    problem.value = errorText(error);
  }
  busy.value = false;
}
</script>

<template>
  <ModalDialog :title="t('newTitle')" :width="440" @close="emit('close')">
    <form id="new-directory" class="row" @submit.prevent="finish(workspace.create({ name: name.trim() }))">
      <label for="new-directory-name">{{ t('name') }}</label>
      <input id="new-directory-name" v-model="name" class="grow" required autocomplete="off" />
    </form>
    <p class="muted">{{ t('createsIn', { path: parent }) }}</p>
    <p v-if="problem" class="callout danger" role="alert">{{ problem }}</p>
    <template #actions>
      <button v-if="desktop" @click="finish(workspace.openChosen({ kind: 'directory' }))">
        {{ t('createElsewhere') }}
      </button>
      <button class="primary" form="new-directory" :disabled="busy">{{ t('create') }}</button>
    </template>
  </ModalDialog>
</template>
