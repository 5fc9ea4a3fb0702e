import { decode } from "../../src/syntax/decode.js";

test("UTF-16 is recognized in both byte orders, without a mark", () => {
  const little = Buffer.from("topology ring", "utf16le");
  expect([decode(little), decode(Buffer.from(little).swap16())]).toEqual(["topology ring", "topology ring"]);
});
