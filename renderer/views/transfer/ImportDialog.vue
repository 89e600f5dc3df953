<script setup lang="ts">
import { computed, reactive, ref, shallowRef, useId, watch } from 'vue';
import type { AskedOption, ImportOptions, Question } from '../../../engine/transfer/options';
import type { ImportReport } from '../../../engine/transfer/report';
import type { GrantedFile } from '../../../main/host/protocol';
import { useLive } from '../../shared/use-live';
import ModalDialog from '../../shared/widgets/ModalDialog.vue';
import { useConsole } from '../console/store';
import type { Answer } from './answers';
import FindingTable from './FindingTable.vue';
import ImportOutcome from './ImportOutcome.vue';
import { t } from './messages';
import QuestionCard from './QuestionCard.vue';
import ReadingChoice from './ReadingChoice.vue';
import RowPreview from './RowPreview.vue';
import { api } from './store';
import TaskProgress from './TaskProgress.vue';
import { useTask } from './use-task';

const CSV_SETTINGS = ['delimiter', 'header', 'decimalMark', 'dateOrder'] as const;

const props = defineProps<{ file: GrantedFile; database?: string; table?: string }>();
const emit = defineEmits<{ close: [] }>();
const consoles = useConsole();
const databaseList = useId();

const form = reactive({
  database: props.database ?? consoles.active.database ?? '',
  table: props.table ?? '',
  skipLines: '' as number | '',
  verbatim: false,
});
const answers = reactive<Partial<Record<AskedOption, Answer>>>({});
const keepGoing = ref(false);
const input = computed(() => ({
  ...(answers as ImportOptions),
  grant: props.file.grant,
  database: form.database.trim() || undefined,
  table: form.table.trim() || undefined,
  skipLines: form.skipLines === '' ? undefined : form.skipLines,
  verbatim: form.verbatim,
}));

const { data, error: previewError, loading } = useLive(() => input.value, api.preview, { follow: () => null });
const preview = computed(() => data.value?.result);
const csv = computed(() => (preview.value?.format === 'csv' ? preview.value : undefined));
const isScript = computed(() =>
  preview.value ? preview.value.format === 'sql' : /\.sql(\.gz)?$/i.test(props.file.name),
);

/** The import reads every row, so it may meet a question that the preview did not. */
const lateQuestions = shallowRef<Question[]>([]);
const questions = computed(() => [...(data.value?.questions ?? []), ...lateQuestions.value]);
watch(input, () => (lateQuestions.value = []));

const { progress, error, run, cancel } = useTask();
const report = shallowRef<ImportReport | null>(null);
const ready = computed(
  () => preview.value && !loading.value && questions.value.length === 0 && (isScript.value || input.value.database),
);

async function start(): Promise<void> {
  const outcome = await run('checking', (options) =>
    api.import({ ...input.value, keepGoing: keepGoing.value }, options),
  );
  report.value = outcome?.result ?? null;
  lateQuestions.value = outcome?.questions ?? [];
}
</script>

<template>
  <ModalDialog :title="t('importTitle', { name: file.name })" :width="900" @close="progress ? cancel() : emit('close')">
    <ImportOutcome v-if="report" :report="report" :table="`${input.database}.${csv?.table}`" />
    <template v-else>
      <fieldset :disabled="progress !== null">
        <label class="column">
          <span class="muted">{{ t('database') }}</span>
          <input
            v-model="form.database"
            :list="databaseList"
            maxlength="64"
            :placeholder="isScript ? t('fromScript') : ''"
          />
          <datalist :id="databaseList">
            <option v-for="{ name } in consoles.databases" :key="name" :value="name" />
          </datalist>
        </label>
        <label v-if="!isScript" class="column">
          <span class="muted">{{ t('table') }}</span>
          <input v-model="form.table" maxlength="64" :placeholder="csv?.table" />
        </label>
        <ReadingChoice
          v-model="answers.encoding"
          option="encoding"
          :detected="preview?.format === 'sql' ? preview.encoding : csv?.reading.encoding"
        />
        <template v-if="!isScript">
          <label class="column">
            <span class="muted">{{ t('skipLines') }}</span>
            <input
              v-model="form.skipLines"
              type="number"
              min="0"
              :placeholder="csv ? t('detected', { value: csv.reading.skipLines }) : t('detect')"
            />
          </label>
          <ReadingChoice
            v-for="option in CSV_SETTINGS"
            :key="option"
            v-model="answers[option]"
            :option="option"
            :detected="csv?.reading[option]"
          />
        </template>
      </fieldset>

      <p v-if="error ?? previewError" class="callout danger" role="alert">{{ error ?? previewError }}</p>
      <QuestionCard
        v-for="question in questions"
        :key="question.option"
        :question="question"
        @answer="answers[question.option] = $event"
      />
      <template v-if="preview">
        <p class="muted">{{ t(csv ? (csv.createsTable ? 'newTable' : 'oldTable') : 'scriptStart') }}</p>
        <div class="sample scroll" tabindex="0">
          <RowPreview v-if="preview.format === 'csv'" :preview="preview" />
          <pre v-else class="padded">{{ preview.text }}</pre>
        </div>
        <FindingTable v-if="csv" :title="t('badRows')" :findings="csv.problems" />
        <FindingTable v-if="csv" :title="t('notes')" :findings="csv.notes" />
      </template>
      <p v-else-if="loading" class="muted appear-late">{{ t('reading') }}</p>
    </template>

    <template #actions>
      <template v-if="report">
        <button v-if="report.outcome !== 'done'" @click="report = null">{{ t('back') }}</button>
        <button class="primary" @click="emit('close')">{{ t('close') }}</button>
      </template>
      <template v-else-if="progress">
        <TaskProgress class="grow" :progress="progress" />
        <button @click="cancel">{{ t('cancel') }}</button>
      </template>
      <template v-else>
        <label><input v-model="keepGoing" type="checkbox" /> {{ t(isScript ? 'skipFailures' : 'skipBadRows') }}</label>
        <label v-if="!isScript" :title="t('verbatimHint')"
          ><input v-model="form.verbatim" type="checkbox" /> {{ t('verbatim') }}</label
        >
        <span class="grow" />
        <button @click="emit('close')">{{ t('cancel') }}</button>
        <button class="primary" :disabled="!ready" @click="start">{{ t('import') }}</button>
      </template>
    </template>
  </ModalDialog>
</template>

<style scoped>
fieldset {
  display: grid;
  grid-template-columns: repeat(4, 1fr);
  gap: 8px 12px;
  margin: 0;
  padding: 0;
  border: 0;
}
.sample {
  flex: none;
  max-height: 280px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}
</style>
