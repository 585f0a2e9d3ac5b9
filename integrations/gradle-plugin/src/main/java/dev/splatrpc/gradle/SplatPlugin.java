package dev.splatrpc.gradle;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Properties;
import org.gradle.api.GradleException;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.artifacts.Dependency;
import org.gradle.api.file.Directory;
import org.gradle.api.file.FileCollection;
import org.gradle.api.file.RegularFile;
import org.gradle.api.plugins.JavaPlugin;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.process.CommandLineArgumentProvider;

/**
 * Adds the runtime and the processor to a project, and tells Gradle what the processor reads and
 * writes. With Kotlin's kapt plugin, the processor runs under kapt.
 */
public final class SplatPlugin implements Plugin<Project> {
  private static final String KAPT = "org.jetbrains.kotlin.kapt";

  /** For Gradle. */
  public SplatPlugin() {}

  @Override
  public void apply(Project project) {
    project.getPluginManager().apply(JavaPlugin.class);
    SplatExtension splat = project.getExtensions().create("splat", SplatExtension.class);
    splat.getClientsDir().convention(project.getLayout().getBuildDirectory().dir("splat/clients"));
    splat.getClientsVersion().convention(project.provider(() -> project.getVersion().toString()));
    Provider<Directory> written =
        project.getLayout().getBuildDirectory().dir("generated/splat/clients");

    // Generated clients show the runtime's types, so a library passes it on.
    project.getDependencies().add("implementation", module("rpc-runtime"));
    project
        .getPluginManager()
        .withPlugin(
            "java-library", library -> project.getDependencies().add("api", module("rpc-runtime")));

    SourceSetContainer sourceSets = project.getExtensions().getByType(SourceSetContainer.class);
    sourceSets.configureEach(
        sources -> {
          ProcessorOptions options = project.getObjects().newInstance(ProcessorOptions.class);
          options.getClasspath().from(project.provider(sources::getCompileClasspath));
          if (SourceSet.isMain(sources)) {
            options.getLanguages().set(splat.getClients());
            options.getClients().set(written);
            options.getPackageName().set(splat.getClientsName());
            options
                .getPackageVersion()
                .set(splat.getClientsName().flatMap(name -> splat.getClientsVersion()));
            options.getContract().set(splat.getContract());
            options
                .getAccept()
                .set(
                    project
                        .getProviders()
                        .gradleProperty("splat.contract.accept")
                        .map(Boolean::parseBoolean));
          }
          addProcessor(project, sources, options);
        });
    addClientsTask(project, splat, written);
    addContractTask(project, splat.getContract(), sourceSets.getByName("main"));
  }

  /** Whether kapt is applied is asked late, because it may be applied after this plugin. */
  private static void addProcessor(Project project, SourceSet sources, ProcessorOptions options) {
    Provider<Boolean> usesKapt = project.provider(() -> project.getPluginManager().hasPlugin(KAPT));
    Dependency processor = project.getDependencies().create(module("rpc-processor"));
    project
        .getConfigurations()
        .getByName(sources.getAnnotationProcessorConfigurationName())
        .getDependencies()
        .addAllLater(usesKapt.map(kapt -> kapt ? List.of() : List.of(processor)));
    String kaptPath = SourceSet.isMain(sources) ? "kapt" : sources.getTaskName("kapt", null);
    project
        .getConfigurations()
        .named(kaptPath::equals)
        .configureEach(kapt -> kapt.getDependencies().add(processor));
    project.afterEvaluate(
        evaluated -> {
          if (usesKapt.get()) {
            project
                .getTasks()
                .named(sources.getTaskName("kapt", "Kotlin")::equals)
                .configureEach(kapt -> argumentsOf(kapt).add(options.declaredOn(kapt)));
          } else {
            project
                .getTasks()
                .named(
                    sources.getCompileJavaTaskName(),
                    JavaCompile.class,
                    javac ->
                        javac
                            .getOptions()
                            .getCompilerArgumentProviders()
                            .add(options.declaredOn(javac)));
          }
        });
  }

  /** By name, because Kotlin's plugin may have a class loader that this one cannot see. */
  @SuppressWarnings("unchecked")
  private static ListProperty<CommandLineArgumentProvider> argumentsOf(Task kapt) {
    return (ListProperty<CommandLineArgumentProvider>)
        requireNonNull(kapt.property("annotationProcessorOptionsProviders"));
  }

  private static void addClientsTask(
      Project project, SplatExtension splat, Provider<Directory> written) {
    TaskProvider<CopyClients> clients =
        project
            .getTasks()
            .register(
                "splatClients",
                CopyClients.class,
                task -> {
                  task.setDescription("Brings the Python and TypeScript clients up to date.");
                  task.setGroup("build");
                  task.dependsOn("compileJava");
                  task.getFrom().set(written);
                  task.getInto().set(splat.getClientsDir());
                });
    project.getTasks().named("compileJava", javac -> javac.finalizedBy(clients));
  }

  /**
   * The processor checks the contract, but Gradle runs no compiler once the last source is deleted.
   */
  private static void addContractTask(
      Project project, Provider<RegularFile> contract, SourceSet main) {
    FileCollection sources =
        main.getAllSource().matching(files -> files.include("**/*.java", "**/*.kt"));
    TaskProvider<Task> check =
        project
            .getTasks()
            .register(
                "splatContractHasSources",
                task -> {
                  task.onlyIf(
                      "There is a contract and no source",
                      unused -> contract.isPresent() && sources.isEmpty());
                  task.doLast(
                      unused -> {
                        throw new GradleException(
                            "Callers rely on the contract "
                                + contract.get()
                                + ", but this project has no source. Put its services back, or take the contract out of the splat block.");
                      });
                });
    project.getTasks().named("compileJava", javac -> javac.dependsOn(check));
  }

  /** Returns the coordinates of one of our modules, in the plugin's own version. */
  private static String module(String name) {
    try (InputStream in =
        SplatPlugin.class.getResourceAsStream("/META-INF/gradle-plugins/dev.splatrpc.properties")) {
      Properties descriptor = new Properties();
      descriptor.load(in);
      return "dev.splatrpc:" + name + ":" + descriptor.getProperty("version");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
