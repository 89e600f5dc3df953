import { defineView } from '../../shared/view';
import ImportButton from './ImportButton.vue';
import TransferDialogs from './TransferDialogs.vue';
import TransferMenu from './TransferMenu.vue';

export default defineView({ slots: { overlay: TransferDialogs, schemaMenu: TransferMenu, toolbar: ImportButton } });
