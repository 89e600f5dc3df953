# Desktop installers: `npm run dist`, on each target system.
appId: org.innoscope.workbench
productName: Innoscope
directories:
  output: dist
files:
  - out/**
  - lessons/**
# The engine's worker thread and its native modules are loaded from plain files.
asar: false
# Those modules use Node-API, so one binary serves Node and Electron.
npmRebuild: false
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: ibd
    name: InnoDB tablespace
    mimeType: application/x-innodb-tablespace
    role: Viewer
linux:
  target: [AppImage, tar.gz]
  category: Development
  syncDesktopName: true
  icon: renderer/icon.svg
appImage:
  # The default turns the sandbox off everywhere. The launcher still does where the system cannot provide one.
  executableArgs: []
mac:
  target: [dmg, zip]
  category: public.app-category.developer-tools
  icon: renderer/icon.svg
win:
  target: [nsis, zip]
  icon: renderer/icon.svg
nsis:
  oneClick: false
  perMachine: true
  allowToChangeInstallationDirectory: true
