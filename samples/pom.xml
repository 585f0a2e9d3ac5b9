<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.splatrpc</groupId>
    <artifactId>rpc-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>samples</artifactId>
  <name>Splat RPC samples</name>
  <description>Small programs, one idea each.</description>

  <properties>
    <lint>-Xlint:all,-processing</lint>
    <unpublished>true</unpublished>
    <!-- Dagger's output is not ours to lint. -->
    <errorprone>-Xplugin:ErrorProne -Xep:FutureReturnValueIgnored:OFF -XepExcludedPaths:.*/(Dagger[^/]*|[^/]*_[^/]*Factory).java</errorprone>
    <sample>Demo</sample>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.splatrpc</groupId>
      <artifactId>rpc-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.splatrpc</groupId>
      <artifactId>rpc-processor</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.splatrpc</groupId>
      <artifactId>rpc-explorer</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.splatrpc</groupId>
      <artifactId>rpc-jackson</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>${jackson2.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.dagger</groupId>
      <artifactId>dagger</artifactId>
      <version>2.60.1</version>
    </dependency>
    <dependency>
      <groupId>com.google.inject</groupId>
      <artifactId>guice</artifactId>
      <version>7.0.0</version>
    </dependency>
    <dependency>
      <groupId>jakarta.inject</groupId>
      <artifactId>jakarta.inject-api</artifactId>
      <version>2.0.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>dev.splatrpc</groupId>
              <artifactId>rpc-processor</artifactId>
              <version>${project.version}</version>
            </path>
            <path>
              <groupId>com.google.dagger</groupId>
              <artifactId>dagger-compiler</artifactId>
              <version>2.60.1</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-Asplat.clients=python,typescript</arg>
                <arg>-Asplat.clients.dir=${project.basedir}/target/clients</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <!-- Gradle builds that sample. It is compiled here too, for the linter. -->
          <execution>
            <id>lint-gradle-sample</id>
            <goals>
              <goal>testCompile</goal>
            </goals>
            <configuration>
              <compileSourceRoots>
                <root>gradle/model/src/main/java</root>
                <root>gradle/api/src/main/java</root>
                <root>gradle/app/src/main/java</root>
              </compileSourceRoots>
              <outputDirectory>${project.build.directory}/gradle-sample/classes</outputDirectory>
              <generatedTestSourcesDirectory>${project.build.directory}/gradle-sample/generated</generatedTestSourcesDirectory>
              <compilerArgs combine.children="append">
                <arg>${errorprone} ${nullaway}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <configuration>
          <java>
            <includes>
              <include>src/*/java/**/*.java</include>
              <include>gradle/*/src/main/java/**/*.java</include>
            </includes>
          </java>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>gradle</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <configuration>
              <kotlin>
                <includes>
                  <include>gradle/**/*.gradle.kts</include>
                </includes>
                <ktlint />
              </kotlin>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>demo</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <commandlineArgs>--enable-native-access=ALL-UNNAMED -cp %classpath dev.splatrpc.samples.${sample}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
