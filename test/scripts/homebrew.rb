# Just enough of Homebrew to run a formula: ruby homebrew.rb FORMULA SYSTEM PROCESSOR [PREFIX]
# It prints the chosen URL and checksum. Given a prefix, it installs from the working directory and runs the test.
require "fileutils"

FILE, SYSTEM, PROCESSOR, PREFIX = ARGV

Destination = Struct.new(:to_s) do
  def install(file)
    FileUtils.mkdir_p(to_s)
    FileUtils.cp(file, to_s, preserve: true)
  end
end

module Hardware
  module CPU
    %w[arm intel].each { |name| define_singleton_method("#{name}?") { PROCESSOR == name } }
  end
end

class Formula
  FACTS = {}

  class << self
    %i[desc homepage version license uses_from_macos url sha256].each do |name|
      define_method(name) { |value| FACTS[name] = value }
    end
    %w[macos linux].each do |name|
      define_method("on_#{name}") { |&block| block.call if SYSTEM == name }
    end

    def test(&block)
      define_method(:run_test, &block)
    end
  end

  { prefix: "", bin: "/bin", man1: "/share/man/man1", man5: "/share/man/man5" }.each do |name, path|
    define_method(name) { Destination.new(PREFIX + path) }
  end

  def version
    FACTS.fetch(:version)
  end

  def shell_output(command)
    `#{command}`.tap { raise "#{command} failed" unless $?.success? }
  end

  def assert_equal(expected, actual)
    raise "expected #{expected.inspect}, got #{actual.inspect}" unless expected == actual

    puts "asserted"
  end
end

load FILE
puts "#{Formula::FACTS[:url]} #{Formula::FACTS[:sha256]}"
if PREFIX
  Gitsh.new.install
  Gitsh.new.run_test
end
