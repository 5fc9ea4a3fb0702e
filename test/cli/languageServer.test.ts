import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { COMMAND, LAMPS, needs, scratch } from "../support.js";

const file = scratch();
const uri = "file:///lamps.ptm";
const SAFE = `${LAMPS}property one: always count(i: Lamp[i] is lit) <= 1\n`;

test("errors and verdicts follow the text, and a malformed message ends nothing", async () => {
  const child = spawn(process.execPath, [COMMAND, "lsp", "--stdio", "--timeout", "1000"]);
  const client = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  let heard;
  const published = () => new Promise<any>((settle) => (heard = settle));
  client.onNotification("textDocument/publishDiagnostics", (message) => heard(message));
  client.listen();
  child.stdin.write("Content-Length: 5\r\n\r\n{oops");
  await client.sendRequest("initialize", { capabilities: {} });
  const lenses = async () =>
    (await client.sendRequest<any>("textDocument/codeLens", { textDocument: { uri } })).map(
      ({ command }) => command.title,
    );
  let version = 1;
  const edit = (text) => {
    void client.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: ++version },
      contentChanges: [{ text }],
    });
    return published();
  };
  void client.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "ptm", version, text: SAFE },
  });
  await published();
  await published();
  expect(await lenses()).toEqual([expect.stringMatching(/^proved/)]);

  await edit(SAFE.replace("<= 1", "<= 9000 or count(i: Lamp[i] is dark) % 997 == 1 or Lamp[900000] is lit"));
  expect(await lenses()).toEqual(["checking…"]);
  const { diagnostics } = await edit(SAFE.replace("].dim", "].dimm").replace("is lit", "is litt"));
  expect(diagnostics.map(({ range }) => range.end.character - range.start.character)).toEqual([4, 4]);

  await edit(SAFE.replace("<= 1", "<= 0"));
  expect(await published()).toMatchObject({
    version,
    diagnostics: [{ message: expect.stringMatching(/violated[^]*1\. light\(\d\)/) }],
  });
  child.stdin.end();
  expect((await once(child, "close"))[1]).toBeNull();
  client.dispose();
});

needs("nvim")("Neovim gets a violation, a definition, an outline and a rename", () => {
  const model = file("lamps.ptm", SAFE.replace("<= 1", "<= 0"));
  const script = `vim.cmd("edit ${model}")
local id = vim.lsp.start_client({ cmd = { "${process.execPath}", "${resolve(COMMAND)}", "lsp" } })
vim.lsp.buf_attach_client(0, id)
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 3, character = 22 }, newName = "Bulb" }
local function ask(method) return vim.lsp.buf_request_sync(0, "textDocument/" .. method, at, 60000)[id].result end
local seen = { vim.diagnostic.get(0)[1].message, ask("definition").range.start.line, #ask("documentSymbol"), ask("hover").contents.value }
vim.lsp.util.apply_workspace_edit(ask("rename"), "utf-16")
io.write(vim.fn.json_encode(seen))
vim.cmd("wq")`;
  const run = spawnSync(
    "nvim",
    ["--headless", "--clean", "-n", "-c", `luafile ${file("client.lua", script)}`, "-c", "cq"],
    { encoding: "utf8" },
  );
  expect(JSON.parse(run.stdout)).toEqual([
    expect.stringMatching(/^one: violated/),
    1,
    4,
    "component Lamp[i]: dark | lit | broken",
  ]);
  expect(readFileSync(model, "utf8")).toBe(SAFE.replace("<= 1", "<= 0").replaceAll("Lamp", "Bulb"));
});
