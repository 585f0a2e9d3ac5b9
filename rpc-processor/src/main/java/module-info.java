/** The annotation processor. It has no API: put it on the compiler's processor path. */
@SuppressWarnings("requires-automatic") // JavaPoet and AutoService have no module descriptors.
module dev.splatrpc.processor {
  requires com.palantir.javapoet;
  requires java.compiler;
  requires static com.google.auto.service;
  requires static jdk.compiler;
  requires static org.jspecify;

  provides javax.annotation.processing.Processor with
      dev.splatrpc.processor.RpcProcessor;
}
