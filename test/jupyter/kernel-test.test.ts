import { afterAll, expect, test } from "vitest";
import { jupyterEnvironment, removeFolder, runPython, scratchFolder } from "../support/python";

const home = scratchFolder();
afterAll(() => removeFolder(home));

const SUITE = `
import json, unittest
import jupyter_kernel_test

class Gramian(jupyter_kernel_test.KernelTests):
    kernel_name = "gramian"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oops")'
    completion_samples = [{"text": "Math.hypo", "matches": ["hypot"]}]
    complete_code_samples = ["1", "const a = eye(2);", "function f() {\\n}"]
    incomplete_code_samples = ["function f() {", "[1,", "1 +"]
    invalid_code_samples = ["1 ) 2"]
    code_generate_error = 'throw new Error("oops")'
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": "trace(eye(3))", "result": "3"}]
    code_display_data = [{"code": "display(eye(2))", "mime": "text/html"}]
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "solve"
    code_clear_output = "clearOutput()"

    # The suite gives some messages a tenth of a second, which a busy machine does not always meet.
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        for channel in cls.kc.shell_channel, cls.kc.iopub_channel:
            channel.get_msg = lambda timeout=None, get=channel.get_msg: get(timeout=120)

    # It also takes a silence for the end of the earlier messages. This waits for the answers to a marker.
    def flush_channels(self):
        marker = self.kc.kernel_info()
        answers = lambda message: message["parent_header"].get("msg_id") == marker
        while not answers(message := self.kc.shell_channel.get_msg()):
            jupyter_kernel_test.validate_message(message)
        while not (answers(message := self.kc.iopub_channel.get_msg()) and message["content"]["execution_state"] == "idle"):
            jupyter_kernel_test.validate_message(message)

result = unittest.TestResult()
unittest.defaultTestLoader.loadTestsFromTestCase(Gramian).run(result)
print(json.dumps({
    "ran": result.testsRun,
    "failed": [text for _, text in result.failures + result.errors],
    "skipped": [case.id().split(".")[-1] for case, _ in result.skipped],
}))
`;

test("jupyter_kernel_test passes, all but the deprecated pager", () => {
  const { ran, ...rest } = JSON.parse(
    runPython(SUITE, { cwd: home, env: jupyterEnvironment(home, { extension: false }) }),
  );
  expect(rest).toEqual({ failed: [], skipped: ["test_pager"] });
  expect(ran).toBeGreaterThanOrEqual(12);
});
