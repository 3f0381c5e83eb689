package io.driftmap.app.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "completion",
    description = "Prints a completion script for bash and zsh.",
    footer = {"%nExample:", "  source <(driftmap completion)"})
final class CompletionCommand implements Runnable {
  @Mixin Console console = new Console();

  @Override
  public void run() {
    console.out().print(AutoComplete.bash("driftmap", console.command.root().commandLine()));
  }
}
