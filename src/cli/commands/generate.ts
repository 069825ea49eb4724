import { shownPath } from "../../project/paths.js";
import type { ProjectOptions, ProjectResult } from "../../project/project.js";
import { generateProject } from "../../project/project.js";
import { watchProject } from "../../project/watch.js";
import type { Arguments, Command, Session } from "../command.js";
import { describeFailure, FAILED_CHECK } from "../failure.js";
import { FORCE, flag, text, WORKERS } from "../options.js";
import { withProgress } from "../progress.js";

export const generate: Command = {
  name: "generate",
  description: "Write the outputs of powsmith.config.json, with chains pinned by a lock file",
  options: {
    config: text("The config file. Defaults to powsmith.config.json, .ts, .js or .mjs."),
    check: flag("Write nothing; exit 1 if any file is stale"),
    watch: flag("Run again when the config or its inputs change"),
    update: flag("Search anew for every chain"),
    force: FORCE,
    workers: WORKERS,
  },
  example: "generate --check",

  async run(args: Arguments, session: Session): Promise<number> {
    const { watch, ...options } = args as ProjectOptions & { watch?: boolean };
    const report = ({ stale }: ProjectResult): void => {
      for (const path of stale) console.error(`${options.check ? "stale:" : "wrote"} ${shownPath(path)}`);
      if (stale.length === 0) console.error("everything is up to date");
      else if (options.check) console.error("run powsmith generate to bring them up to date");
    };
    if (watch) {
      await watchProject({
        ...options,
        ...session,
        onResult: report,
        onError: (error) => console.error(describeFailure(error)),
      });
      return 0;
    }
    const result = await withProgress((listeners) => generateProject({ ...options, ...session, ...listeners }));
    report(result);
    return options.check && result.stale.length > 0 ? FAILED_CHECK : 0;
  },
};
