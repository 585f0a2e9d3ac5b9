package dev.splatrpc.gradle;

import java.util.ArrayList;
import java.util.List;
import javax.inject.Inject;
import org.gradle.api.Task;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.file.FileSystemOperations;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.Optional;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.process.CommandLineArgumentProvider;

/**
 * The processor's options in one compile, and the inputs and outputs that they stand for. It is
 * public only for Gradle, which generates a subclass.
 */
public abstract class ProcessorOptions implements CommandLineArgumentProvider {

  /** The whole of each class, where a compile by itself counts only what other classes can call. */
  @Classpath
  public abstract ConfigurableFileCollection getClasspath();

  @Input
  public abstract ListProperty<String> getLanguages();

  @Optional
  @Input
  public abstract Property<String> getPackageName();

  @Optional
  @Input
  public abstract Property<String> getPackageVersion();

  /** A folder that only the compile writes to, so that the build cache can restore it. */
  @Optional
  @OutputDirectory
  public abstract DirectoryProperty getClients();

  /** As files, because it need not exist yet. */
  @Optional
  @InputFiles
  @PathSensitive(PathSensitivity.NONE)
  public abstract RegularFileProperty getContract();

  @Internal
  public abstract Property<Boolean> getAccept();

  @Inject
  @SuppressWarnings("JavaxInjectOnAbstractMethod") // Gradle implements it.
  protected abstract FileSystemOperations getFiles();

  /** Returns these options, once a task has been told what annotations cannot say. */
  ProcessorOptions declaredOn(Task compile) {
    // Accepting writes the contract, which skipping the compile would not.
    compile.getOutputs().upToDateWhen(task -> !accepts());
    compile.getOutputs().doNotCacheIf("The contract is being accepted", task -> accepts());
    if (getClients().isPresent()) {
      compile.doFirst(
          "Forget the last clients",
          task -> getFiles().delete(files -> files.delete(getClients())));
    }
    return this;
  }

  private boolean accepts() {
    return getContract().isPresent() && getAccept().getOrElse(false);
  }

  @Override
  public List<String> asArguments() {
    List<String> arguments = new ArrayList<>(List.of("-Asplat.gradle.plugin=true"));
    if (!getLanguages().get().isEmpty()) {
      arguments.add("-Asplat.clients=" + String.join(",", getLanguages().get()));
      arguments.add("-Asplat.clients.dir=" + getClients().get());
    }
    if (getPackageName().isPresent()) {
      arguments.add("-Asplat.clients.name=" + getPackageName().get());
      arguments.add("-Asplat.clients.version=" + getPackageVersion().get());
    }
    if (getContract().isPresent()) {
      arguments.add("-Asplat.contract=" + getContract().get());
      arguments.add("-Asplat.contract.accept=" + accepts());
    }
    return arguments;
  }
}
