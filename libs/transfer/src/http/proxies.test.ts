import { expect, it } from "vitest";
import { proxyFor } from "./proxies.ts";

it.each([
  ["http://a.test", { http_proxy: "http://lower:1", HTTP_PROXY: "http://upper:1" }, "http://lower:1/"],
  ["http://a.test", { HTTP_PROXY: "upper:3128" }, "http://upper:3128/"],
  ["http://a.test", { http_proxy: "", HTTP_PROXY: "upper:1" }, undefined],
  ["http://a.test", { https_proxy: "secure:1" }, undefined],
  ["https://a.test", { http_proxy: "plain:1" }, undefined],
  ["https://a.test", { HTTPS_PROXY: "ada:p%40ss@secure:1", all_proxy: "any:1" }, "http://ada:p%40ss@secure:1/"],
  ["https://a.test", { ALL_PROXY: "socks5h://any:1" }, "socks5h://any:1"],
  ["http://localhost:8", { all_proxy: "any:1" }, undefined],
  ["http://a.test", { all_proxy: "any:1", NO_PROXY: "a.test" }, undefined],
  ["http://a.test", { all_proxy: "any:1", NO_PROXY: "a.test", no_proxy: "b.test" }, "http://any:1/"],
])("for %s and %j chooses %s", (url, env, proxy) => {
  expect(proxyFor(new URL(url), env)?.href).toBe(proxy);
});

it.each([
  ["*", "a.test", true],
  ["b.test, A.test", "data.a.test", true],
  [".a.test", "a.test.", true],
  ["*.a.test", "data.a.test", true],
  ["a.test", "data.test", false],
  [",", "a.test", false],
  ["a.test:80", "a.test", true],
  ["a.test:81", "a.test", false],
  ["192.0.2.0/24", "192.0.2.7:8", true],
  ["192.0.2.0/30", "192.0.2.7", false],
  ["192.0.2.0/99,192.0.2.0/,2.7", "192.0.2.7", false],
  ["192.0.2.7:8", "192.0.2.7:8", true],
  ["2001:db8:0::1", "[2001:db8::1]", true],
  ["[2001:db8::1]:8", "[2001:db8::1]:8", true],
  ["2001:db8::/32", "[2001:db8::1]", true],
])("no_proxy=%s covers %s: %s", (no_proxy, host, covered) => {
  expect(proxyFor(new URL(`http://${host}`), { http_proxy: "proxy:1", no_proxy }) === undefined).toBe(covered);
});

it("names a variable that is wrong, but not its password", () => {
  expect(() => proxyFor(new URL("http://a.test"), { HTTP_PROXY: "http://ada:sec/ret@proxy" })).toThrow(
    /^(?!.*sec\/ret).*HTTP_PROXY is not the URL of a proxy/s,
  );
});
