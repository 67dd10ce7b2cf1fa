<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>tarball</id>
  <!-- The directory is what the .deb puts under /opt. -->
  <formats>
    <format>dir</format>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>tributary</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>../node/target/dist</directory>
      <outputDirectory>.</outputDirectory>
      <excludes>
        <exclude>lib/*.jsa</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>install.sh</include>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>.</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>setup</include>
        <include>tributary.conf</include>
        <include>root/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
