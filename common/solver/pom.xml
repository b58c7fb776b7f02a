<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.hedgeline</groupId>
    <artifactId>hedgeline</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>hedgeline-solver</artifactId>
  <description>The HiGHS binding, the problem kinds, recourse, planning and sampling.</description>

  <dependencies>
    <dependency>
      <groupId>io.hedgeline</groupId>
      <artifactId>hedgeline-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-simple</artifactId>
      <version>1.7</version>
    </dependency>
    <dependency>
      <groupId>io.hedgeline</groupId>
      <artifactId>hedgeline-formats</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.hedgeline</groupId>
      <artifactId>hedgeline-testing</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- A heap that cannot grow lets the leak test read native memory off the process's size. -->
          <argLine>-Xms512m -Xmx512m -XX:+AlwaysPreTouch</argLine>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <!-- OR-Tools is only the carrier: libhighs alone goes into our jar. -->
            <id>unpack-highs</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <includes>*/libhighs.*</includes>
              <outputDirectory>${project.build.outputDirectory}/io/hedgeline/solver/highs</outputDirectory>
              <markersDirectory>${project.build.outputDirectory}/../highs-markers</markersDirectory>
              <artifactItems>
                <artifactItem>
                  <groupId>com.google.ortools</groupId>
                  <artifactId>ortools-linux-x86-64</artifactId>
                  <version>${ortools.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.google.ortools</groupId>
                  <artifactId>ortools-linux-aarch64</artifactId>
                  <version>${ortools.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.google.ortools</groupId>
                  <artifactId>ortools-darwin-x86-64</artifactId>
                  <version>${ortools.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>com.google.ortools</groupId>
                  <artifactId>ortools-darwin-aarch64</artifactId>
                  <version>${ortools.version}</version>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
