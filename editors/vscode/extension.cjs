const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("paratrap").get("command");
  client = new LanguageClient(
    "paratrap",
    { command, args: ["lsp", "--stdio"] },
    { documentSelector: [{ language: "ptm" }, { language: "cub" }] },
  );
  return client.start();
};

exports.deactivate = () => client?.stop();
