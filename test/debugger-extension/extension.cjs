const vscode = require('vscode');

exports.activate = ({ subscriptions }) => {
  const createDebugAdapterDescriptor = () =>
    new vscode.DebugAdapterExecutable(process.env.HASHSCOPE_DEBUGGER);
  subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory('lldb-dap', { createDebugAdapterDescriptor }),
  );
};
